#include "notation/notation.hpp"

#include <algorithm>

namespace codb::notation {
namespace {

bool holds_term(const Notation& notation, const Syntax& syntax, const Piece& piece) {
  return piece.kind == Piece::Kind::argument &&
         !is_data(syntax.constructor(notation.label).fields[piece.field].result);
}

/// A string or a name in quotes has a token at each end.
bool is_closed(const Piece& piece) { return piece.is_token() || piece.is_quoted; }

} // namespace

std::uint32_t Notation::piece_counted_by(const Syntax& syntax, std::uint32_t count) const {
  const std::vector<Field>& fields = syntax.constructor(label).fields;
  const auto found = std::ranges::find_if(pieces, [&](const Piece& piece) {
    if (piece.kind == Piece::Kind::argument) return fields[piece.field].repeated_by == count;
    return piece.kind == Piece::Kind::binder &&
           fields[piece.field].parameters[piece.parameter].repeated_by == count;
  });
  return found == pieces.end() ? no_piece : static_cast<std::uint32_t>(found - pieces.begin());
}

void settle_precedence(Notation& notation, const Syntax& syntax, std::optional<Precedence> declared,
                       Associativity associativity, bool is_judgement) {
  std::vector<Piece>& pieces = notation.pieces;
  const bool is_one_word =
      notation.is_lone_hole() && !pieces[0].repeats && !holds_term(notation, syntax, pieces[0]);
  const bool is_atom =
      declared == atom || is_one_word || (is_closed(pieces.front()) && is_closed(pieces.back()));
  notation.precedence = is_atom ? atom : declared.value_or(default_precedence);
  const Precedence tighter = is_atom ? atom : notation.precedence + 1;

  for (std::size_t at = 0; at < pieces.size(); ++at) {
    Piece& piece = pieces[at];
    const bool is_first = at == 0;
    const bool is_last = at + 1 == pieces.size();
    const bool abuts_itself = piece.repeats && piece.separator.empty();
    const bool is_enclosed = !is_first && !is_last && !abuts_itself && is_closed(pieces[at - 1]) &&
                             is_closed(pieces[at + 1]);
    const bool takes_equal =
        !piece.repeats && ((is_first && associativity == Associativity::left) ||
                           (is_last && associativity == Associativity::right));
    if (is_enclosed || is_judgement) piece.least = 0;
    else piece.least = takes_equal ? notation.precedence : tighter;
  }
}

Notation prefix_notation(const Syntax& syntax, Label label) {
  const Constructor& constructor = syntax.constructor(label);
  Notation notation{.label = label, .is_prefix_form = true};
  notation.binder_pieces.resize(constructor.fields.size());
  std::vector<Piece>& pieces = notation.pieces;
  if (constructor.fields.empty()) {
    pieces.push_back({.text = constructor.name});
    return notation;
  }
  pieces.push_back({.kind = Piece::Kind::prefix_head, .text = constructor.name});
  pieces.push_back({.text = "("});
  for (std::uint32_t at = 0; at < constructor.fields.size(); ++at) {
    const Field& field = constructor.fields[at];
    const bool repeats = field.repeated_by.has_value();
    const bool follows_comma = !repeats && at > 0;
    if (follows_comma) pieces.push_back({.text = ","});
    Piece hole{.kind = Piece::Kind::argument,
               .space = follows_comma ? " " : "",
               .field = at,
               .is_quoted = field.result == Sort::string,
               .repeats = repeats,
               .separator = repeats ? "," : "",
               .joiner = repeats ? ", " : "",
               .shows_binders = !field.parameters.empty(),
               .leads_with_separator = repeats};
    notation.argument_pieces.push_back(static_cast<std::uint32_t>(pieces.size()));
    pieces.push_back(std::move(hole));
  }
  pieces.push_back({.text = ")"});
  return notation;
}

} // namespace codb::notation
