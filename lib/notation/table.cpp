#include "notation/table.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <set>

namespace codb::notation {
namespace {

void add_bound_sorts(const Field& field, std::set<Sort>& sorts) {
  for (const Field& parameter : field.parameters) {
    sorts.insert(parameter.result);
    add_bound_sorts(parameter, sorts);
  }
}

bool closes_its_brackets(const Notation& notation) {
  int open = 0;
  for (const Piece& piece : notation.pieces)
    open += piece.is_token() ? bracket_balance(piece.text) : 0;
  return open == 0;
}

/// Whether it is like `$a, $b`, whose comma could be taken for one of a prefix form.
bool is_comma_operator(const Notation& notation) {
  if (notation.precedence == atom || notation.pieces.front().is_token()) return false;
  int open = 0;
  for (const Piece& piece : notation.pieces) {
    if (open == 0 && (piece.is_token() ? piece.text : piece.separator) == ",") return true;
    open += piece.is_token() ? bracket_balance(piece.text) : 0;
  }
  return false;
}

/// Makes `c((a, b), d)` keep its brackets. `least` is by sort.
void guard_commas(Notation& prefix_form, const Syntax& syntax, std::span<const Precedence> least) {
  const std::vector<Field>& fields = syntax.constructor(prefix_form.label).fields;
  if (fields.size() < 2) return;
  for (std::size_t at = 0; at < fields.size(); ++at)
    prefix_form.pieces[prefix_form.argument_pieces[at]].least =
        least[static_cast<std::size_t>(fields[at].result)];
}

bool differ_only_in_case(const Syntax& syntax) {
  std::set<std::string> names;
  return std::ranges::any_of(syntax.constructors(), [&](const Constructor& constructor) {
    return !names.insert(in_lower_case(constructor.name)).second;
  });
}

} // namespace

Table::Table(Syntax syntax, std::vector<Notation> notations, std::span<const Comment> comments,
             Dialect dialect, std::optional<Sort> judgements, LexicalSettings settings)
    : syntax_(std::move(syntax)), dialect_(dialect), judgements_(judgements),
      notations_(std::move_iterator(notations.begin()), std::move_iterator(notations.end())),
      lexicon_(dialect, std::move(settings)) {
  if (!is_built_in(dialect)) add_usual_notations();
  else if (!differ_only_in_case(syntax_)) lexicon_.match_any_case();
  for (const Comment& comment : comments) lexicon_.add_comment(comment);
  constexpr std::size_t most_idle_parsers = 64;
  idle_parsers_.reserve(most_idle_parsers); // so that to give one back cannot fail
  sort_notations();
  has_paired_brackets_ = std::ranges::all_of(notations_, closes_its_brackets);
  grammar_.emplace(syntax_, notations_, dialect, judgements, lexicon_);
  lexicon_.index_simple_tokens();
}

/// A bare name is the last resort where variables have a notation, and where nothing binds them:
/// with `sort tm = val(v)` and `notation val(v) = "$v"`, the `x` of `\x. x` is a `v`.
void Table::add_usual_notations() {
  std::vector<Precedence> tighter_than_commas(syntax_.sort_names().size());
  for (const Notation& notation : notations_) {
    if (notation.of != Notation::Of::constructor || !is_comma_operator(notation)) continue;
    Precedence& least =
        tighter_than_commas[static_cast<std::size_t>(syntax_.constructor(notation.label).sort)];
    least = std::max(least, notation.precedence + 1);
  }
  std::set<Sort> bound_sorts;
  for (const Constructor& constructor : syntax_.constructors()) {
    for (const Field& field : constructor.fields) add_bound_sorts(field, bound_sorts);
    notations_.push_back(prefix_notation(syntax_, *syntax_.find_constructor(constructor.name)));
    guard_commas(notations_.back(), syntax_, tighter_than_commas);
  }
  for (auto at = static_cast<std::size_t>(Sort::first_of_terms); at < syntax_.sort_names().size();
       ++at) {
    const auto sort = static_cast<Sort>(at);
    const bool has_own = std::ranges::any_of(notations_, [&](const Notation& notation) {
      return notation.of == Notation::Of::variable && notation.sort.value_or(sort) == sort;
    });
    notations_.push_back({.of = Notation::Of::variable,
                          .sort = sort,
                          .pieces = {{.kind = Piece::Kind::variable}},
                          .is_prefix_form = true,
                          .is_last_resort = has_own || !bound_sorts.contains(sort)});
  }
}

void Table::sort_notations() {
  by_constructor_.resize(syntax_.constructors().size());
  variables_.resize(syntax_.sort_names().size());
  for (const Notation& notation : notations_) {
    if (notation.of == Notation::Of::constructor) {
      by_constructor_[syntax_.place_of(notation.label)].push_back(&notation);
      continue;
    }
    for (std::size_t at = 0; at < variables_.size(); ++at) {
      if (notation.sort && notation.sort != static_cast<Sort>(at)) continue;
      VariableNotations& known = variables_[at];
      const Notation*& place =
          notation.of == Notation::Of::variable ? known.by_name : known.by_position;
      // One for this very sort comes before one for all.
      if (place == nullptr || (!place->sort && notation.sort && !notation.is_prefix_form))
        place = &notation;
      known.prefers_position = known.prefers_position || known.by_name == nullptr;
    }
  }
}

const Notation& Table::general_notation_of(Label label) const {
  const std::span<const Notation* const> notations = notations_of(label);
  return **std::find_if(notations.begin(), notations.end() - 1, [&](const Notation* notation) {
    return notation->fixed_arguments.empty() &&
           std::ranges::none_of(notation->blank_binders, [&](std::uint32_t field) {
             return hides_binders(*notation, field);
           });
  });
}

bool Table::hides_binders(const Notation& notation, std::uint32_t field) const {
  return std::ranges::count(notation.binder_pieces[field], no_piece) > 0 &&
         std::ranges::any_of(
             syntax_.constructor(notation.label).fields[field].parameters,
             [&](const Field& bound) { return by_position(bound.result) == nullptr; });
}

bool Table::goes_on_from_name(std::string_view text, bool may_be_judgement) const {
  const BorrowedParser parser = borrow_parser();
  const auto does_in = [&](Category category) {
    parser->start(category);
    return parser->take({1, 2, {Terminal::name, Terminal::bare}}, 0) &&
           parser->take(lexicon_.token_at(text, ' ', {}), 1);
  };
  return does_in(grammar_->any_term()) ||
         (may_be_judgement && judgements_ && does_in(Grammar::category_of(*judgements_)));
}

Table::BorrowedParser Table::borrow_parser() const {
  std::unique_lock lock(parsers_mutex_);
  if (idle_parsers_.empty()) {
    lock.unlock();
    return {new Parser(*grammar_), {this}};
  }
  BorrowedParser parser(idle_parsers_.back().release(), {this});
  idle_parsers_.pop_back();
  return parser;
}

void Table::GiveBack::operator()(Parser* parser) const {
  std::unique_ptr<Parser> owned(parser);
  owned->free_text();
  const std::lock_guard lock(table->parsers_mutex_);
  if (table->idle_parsers_.size() < table->idle_parsers_.capacity())
    table->idle_parsers_.push_back(std::move(owned));
}

} // namespace codb::notation
