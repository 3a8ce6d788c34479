#include "read/notation/template.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "grammar/descriptions/templates.hpp"

#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>

namespace codb {
namespace {

namespace templates = grammar::templates;
using notation::no_piece;
using notation::Notation;
using notation::Piece;
using TemplateInput = tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy>;

[[noreturn]] void refuse_template(const std::string& message) {
  throw Failure(Code::bad_notation, message);
}

std::string hole_text(std::string_view name) { return quote(join('$', name)); }

std::string with_plain_dollars(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); at += text[at] == '$' ? 2U : 1U) plain += text[at];
  return plain;
}

/// The actions of grammar/descriptions/templates.hpp.
struct PieceReader {
  TemplateInput& input;
  std::span<const TemplateHole> holes;
  std::vector<Piece> pieces{};
  std::string space{};

  void add(Piece piece) {
    piece.space = std::exchange(space, {});
    if (pieces.empty()) piece.space.clear();
    pieces.push_back(std::move(piece));
  }

  void read(templates::hole_name) {
    const std::string_view rest(input.current(), input.size());
    const TemplateHole* longest = nullptr;
    for (const TemplateHole& hole : holes) {
      const bool is_longer = longest == nullptr || hole.name.size() > longest->name.size();
      if (is_longer && rest.starts_with(hole.name)) longest = &hole;
    }
    const std::string_view word = rest.substr(
        0, static_cast<std::size_t>(
               std::ranges::find_if(
                   rest,
                   [](char byte) { return std::isalnum(static_cast<unsigned char>(byte)) == 0; }) -
               rest.begin()));
    if (longest == nullptr || longest->name.size() < word.size()) {
      refuse_template(
          word.empty() ? "a '$' starts a hole, such as '$a'; for a dollar, write '$$'"
                       : join("the head has no ", quote(word), " for the hole ", hole_text(word)));
    }
    input.bump(longest->name.size());
    add(longest->piece);
    if (!pieces.back().is_token()) pieces.back().text = longest->name;
  }

  /// `$a,...` is printed as `a, b`, and `$a|...` as `a | b`, unless the template spaces them
  /// itself.
  void note_repeats(std::string_view joiner) {
    Piece& hole = pieces.back();
    hole.repeats = true;
    hole.joiner = with_plain_dollars(joiner);
    hole.separator = hole.joiner;
    std::erase_if(hole.separator, [](char byte) { return byte == ' ' || byte == '\t'; });
    if (hole.separator.empty()) hole.joiner = " ";
    if (hole.joiner != hole.separator) return;
    hole.joiner = join(joiner == "," || joiner == ";" ? "" : " ", hole.separator, ' ');
  }
};

template <class Rule> struct PieceAction : tao::pegtl::nothing<Rule> {};
template <> struct PieceAction<templates::space_run> {
  static void apply(const auto& text, PieceReader& reader) {
    // A result is one line.
    reader.space = text.string_view().find_first_of("\n\r\f\v") == std::string_view::npos
                       ? text.string()
                       : " ";
  }
};
template <> struct PieceAction<templates::token> {
  static void apply(const auto& text, PieceReader& reader) {
    reader.add({.text = with_plain_dollars(text.string_view())});
  }
};
template <> struct PieceAction<templates::joiner> {
  static void apply(const auto& text, PieceReader& reader) {
    reader.note_repeats(text.string_view());
  }
};
template <> struct PieceAction<templates::quoted_hole> {
  static void apply0(PieceReader& reader) { reader.pieces.back().is_quoted = true; }
};

/// Finds the piece for each name of the head, and checks that they say all there is to say.
class HoleLinker {
public:
  HoleLinker(Notation& notation, const Syntax& syntax)
      : notation_(notation), syntax_(syntax), constructor_(syntax.constructor(notation.label)) {}

  void run(std::span<const TemplateHole> holes) {
    notation_.argument_pieces.assign(constructor_.fields.size(), no_piece);
    for (const Field& field : constructor_.fields)
      notation_.binder_pieces.emplace_back(field.parameters.size(), no_piece);
    for (const TemplateHole& hole : holes) link(hole);
    std::uint32_t counts = 0;
    for (std::uint32_t field = 0; field < constructor_.fields.size(); ++field) {
      const bool is_count = !constructor_.fields[field].count_name.empty();
      if (notation_.argument_pieces[field] == no_piece &&
          (!is_count || notation_.piece_counted_by(syntax_, counts) == no_piece) &&
          std::ranges::count(notation_.fixed_arguments, field, &Notation::FixedArgument::field) ==
              0) {
        refuse_missing(holes, field);
      }
      counts += is_count ? 1 : 0;
      const std::vector<std::uint32_t>& binders = notation_.binder_pieces[field];
      if (const auto nameless = static_cast<std::size_t>(std::ranges::count(binders, no_piece));
          nameless > 0 && nameless < binders.size()) {
        refuse_template(join("the template names only some of the variables of argument ",
                             field + 1, "; name all, or none"));
      }
    }
    for (std::uint32_t at = 0; at < notation_.pieces.size(); ++at) check_piece(at);
  }

private:
  [[noreturn]] static void refuse_missing(std::span<const TemplateHole> holes,
                                          std::uint32_t field) {
    const auto hole = std::ranges::find_if(holes, [&](const TemplateHole& known) {
      return known.piece.kind == Piece::Kind::argument && known.piece.field == field;
    });
    refuse_template(join("the template lacks ",
                         hole == holes.end() ? join("argument ", field + 1) : hole_text(hole->name),
                         ", so its text could not be read back"));
  }

  /// An argument that the template leaves out may be a constant, as in `cons(x, nil)`.
  void fix_if_constant(const TemplateHole& hole) {
    const Field& field = constructor_.fields[hole.piece.field];
    const std::optional<Label> label = syntax_.find_constructor(hole.name);
    if (!label || !field.parameters.empty() || field.repeated_by) return;
    const Constructor& constant = syntax_.constructor(*label);
    if (constant.fields.empty() && constant.sort == field.result)
      notation_.fixed_arguments.push_back({hole.piece.field, *label});
  }

  void link(const TemplateHole& hole) {
    const Piece& wanted = hole.piece;
    if (wanted.kind != Piece::Kind::argument && wanted.kind != Piece::Kind::binder) return;
    const auto is_it = [&](const Piece& piece) {
      return !piece.is_token() && piece.text == hole.name;
    };
    const auto found = std::ranges::find_if(notation_.pieces, is_it);
    if (found == notation_.pieces.end()) return fix_if_constant(hole);
    if (std::ranges::count_if(notation_.pieces, is_it) > 1)
      refuse_template(join("the template has ", hole_text(hole.name), " twice"));
    const auto place = static_cast<std::uint32_t>(found - notation_.pieces.begin());
    if (wanted.kind == Piece::Kind::argument) {
      notation_.argument_pieces[wanted.field] = place;
      return;
    }
    notation_.binder_pieces[wanted.field][wanted.parameter] = place;
    const bool is_shared = found->field != wanted.field;
    notation_.shares_binders |=
        is_shared || constructor_.fields[wanted.field].repeated_by.has_value();
    if (!is_shared) return;
    // Then a name by depth is the same name in both.
    const auto repeats_before = [&](const Piece& binder) {
      std::vector<std::optional<std::uint32_t>> repeats;
      for (std::uint32_t at = 0; at <= binder.parameter; ++at)
        repeats.push_back(constructor_.fields[binder.field].parameters[at].repeated_by);
      return repeats;
    };
    if (repeats_before(*found) != repeats_before(wanted)) {
      refuse_template(join("two arguments can share ", quote(hole.name),
                           " only if it has the same place among the variables of each"));
    }
  }

  void check_piece(std::uint32_t at) {
    const Piece& piece = notation_.pieces[at];
    if (piece.kind != Piece::Kind::argument && piece.kind != Piece::Kind::binder) return;
    const Field& field = constructor_.fields[piece.field];
    const bool is_binder = piece.kind == Piece::Kind::binder;
    if (piece.is_quoted && !is_binder && field.result != Sort::string)
      refuse_template(join("only a name or a string can be in quotes, and ", hole_text(piece.text),
                           " is neither"));
    const bool is_counted =
        (is_binder ? field.parameters[piece.parameter] : field).repeated_by.has_value();
    if (is_counted && !piece.repeats) {
      refuse_template(join(quote(piece.text), " has a count, so write ",
                           hole_text(piece.text + "..."), " or ", hole_text(piece.text + ",...")));
    }
    if (piece.repeats && !is_counted) add_nesting(at);
  }

  void add_nesting(std::uint32_t at) {
    const Piece& piece = notation_.pieces[at];
    const std::vector<Field>& fields = constructor_.fields;
    const bool is_binder = piece.kind == Piece::Kind::binder;
    std::optional<std::uint32_t> inner;
    for (std::uint32_t field = 0; field < fields.size(); ++field) {
      const bool may_hold_next = fields[field].result == constructor_.sort &&
                                 !fields[field].repeated_by &&
                                 fields[field].parameters.size() == (is_binder ? 1 : 0);
      if (may_hold_next && !inner && (field == piece.field) == is_binder) inner = field;
    }
    const auto binds = [](const Field& field) { return !field.parameters.empty(); };
    // In `(x y : A)`, the second `A` would be in the scope of `x`.
    const auto may_capture = [&](const Field& field) {
      return is_binder && &field != &fields[piece.field] &&
             field.result == fields[piece.field].parameters.front().result;
    };
    if (!inner || notation_.nesting || !notation_.fixed_arguments.empty() ||
        notation_.shares_binders || std::ranges::count_if(fields, binds) != (is_binder ? 1 : 0) ||
        std::ranges::any_of(fields, may_capture)) {
      refuse_template(
          join(hole_text(piece.text + "..."), " has no count, so it would nest ",
               quote(constructor_.name),
               " in itself, as in '[$f $a...]' or '(fn ($x...) $b)'; that does not fit ",
               syntax_.text(constructor_)));
    }
    notation_.nesting = {at, *inner, !is_binder && notation_.argument_pieces[*inner] < at};
  }

  Notation& notation_;
  const Syntax& syntax_;
  const Constructor& constructor_;
};

/// `"$f $a..." left 9` says twice that it nests, which would give `f a b c` four derivations.
void drop_needless_repeats(Notation& notation, notation::Associativity associativity) {
  if (!notation.nesting || notation.pieces.size() != 2) return;
  Piece& repeated = notation.pieces[notation.nesting->piece];
  const auto nesting_side = notation.nesting->first_is_inmost ? notation::Associativity::left
                                                              : notation::Associativity::right;
  if (repeated.kind != Piece::Kind::argument || !repeated.separator.empty() ||
      associativity != nesting_side)
    return;
  repeated.repeats = false;
  notation.nesting.reset();
}

void check_variable_notation(const Notation& notation, const std::string& name) {
  const auto hole = std::ranges::find(notation.pieces, Piece::Kind::variable, &Piece::kind);
  if (std::ranges::count(notation.pieces, Piece::Kind::variable, &Piece::kind) != 1 ||
      hole->repeats)
    refuse_template(join("the template must have ", hole_text(name), " once"));
  if (hole->is_quoted && notation.of != Notation::Of::variable)
    refuse_template(
        join("only a name or a string can be in quotes, and ", hole_text(name), " is a number"));
}

} // namespace

Notation notation_of(DeclaredNotation declared, const Syntax& syntax) {
  TemplateInput input(declared.text, "");
  PieceReader reader{input, declared.holes};
  if (!tao::pegtl::parse<templates::whole_template, PieceAction>(input, reader))
    refuse_template("this template is not UTF-8, or has a hole in quotes with other text");
  if (reader.pieces.empty()) refuse_template("the template is empty");
  Notation& notation = declared.notation;
  notation.pieces = std::move(reader.pieces);
  if (notation.of == Notation::Of::constructor) HoleLinker(notation, syntax).run(declared.holes);
  else check_variable_notation(notation, declared.holes.front().name);
  drop_needless_repeats(notation, declared.associativity);
  settle_precedence(notation, syntax, declared.precedence, declared.associativity,
                    declared.is_judgement);
  return std::move(notation);
}

} // namespace codb
