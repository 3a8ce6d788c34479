#include "answer/marking/undefined_names.hpp"

#include "base/text.hpp"
#include "term/lambda.hpp"

#include <algorithm>

namespace codb {
namespace {

/// `x`, `y2`, `f'`.
bool looks_like_variable(std::string_view name) {
  return name.front() >= 'a' && name.front() <= 'z' &&
         name.find_first_not_of("0123456789_'", 1) == std::string_view::npos;
}

/// In one of Elsa's items, a defined name is in the scope too.
bool is_undefined_in(const ParsedItem& item, Level level) {
  return std::ranges::count(item.replaced, level) == 0;
}

/// The leftmost variable, if it is free.
std::optional<Level> free_head_of(const Store& store, Term term) {
  const Width scope = term.scope();
  while (is_lam(store, term.node) || is_app(store, term.node))
    term = is_lam(store, term.node) ? body_of(store, term) : left_of(store, term);
  if (!has_variable_head(store, term.node)) return std::nullopt;
  const Level head = head_of(store, term);
  return number_of(head) < scope ? std::optional(head) : std::nullopt;
}

/// The free names that are applied to an argument with none of `variables` in it. `double 3` is a
/// call of a function, whereas `foo a` may just be a sample term.
Thinning names_called_in(const Store& store, std::vector<Term> pending, Thinning variables) {
  const Width scope = variables.width();
  Thinning called = Thinning::none(scope);
  std::set<std::pair<NodeId, bits::Word>> seen; // a shared subterm is visited once
  while (!pending.empty()) {
    const Term term = pending.back();
    pending.pop_back();
    const Thinning free = resize(term.thinning, scope);
    if (free.keeps_none() || !seen.emplace(term.node, free.word()).second) continue;
    if (store.shape(term.node) == Shape::binder) pending.push_back(body_of(store, term));
    if (store.shape(term.node) != Shape::pair) continue;
    const Term left = left_of(store, term);
    const Term right = right_of(store, term);
    if (is_app(store, term.node) && left.node == NodeId::variable &&
        !overlap(right.thinning, variables))
      called = unite(called, resize(left.thinning, scope));
    pending.insert(pending.end(), {left, right});
  }
  return called;
}

} // namespace

bool UndefinedNames::add(const ParsedItem& assertion) {
  Uses& uses = assertions_.emplace_back();
  for (std::uint32_t level = 0; level < assertion.scope.size(); ++level) {
    if (is_undefined_in(assertion, Level{level})) uses.all.push_back(assertion.scope[level].name);
  }
  used_.insert(uses.all.begin(), uses.all.end());
  if (!is_reduction_exercise(assertion)) add_sides(assertion, uses);
  return !std::ranges::all_of(uses.all, looks_like_variable);
}

void UndefinedNames::add_sides(const ParsedItem& assertion, Uses& uses) {
  Store store;
  const auto width = static_cast<Width>(assertion.scope.size());
  const std::vector<Term> terms = to_co_de_bruijn(store, assertion.terms, width);
  const Term first = terms.front();
  const Term last = terms[terms.size() - assertion.replaced.size() - 1];
  const bool must_differ = assertion.role == ParsedItem::Role::inequality;
  const auto name_at = [&](Level level) { return assertion.scope[number_of(level)].name; };

  // A free name at the head of a side stays there whatever is reduced. So unless the other side has
  // it too, the assertion is about what the name is defined to be.
  const auto require_head = [&](Term side, Thinning elsewhere) {
    const std::optional<Level> head = free_head_of(store, side);
    if (head && is_undefined_in(assertion, *head) && !elsewhere.keeps(*head))
      required_.insert(name_at(*head));
  };
  require_head(first, must_differ ? Thinning::none(width) : last.thinning);
  if (!must_differ || last.node != NodeId::variable) require_head(last, first.thinning);

  // An equation that holds with a name left free holds for every definition of it. An inequality
  // need not: `succ (double 3) != 7` holds just because `double 3` is stuck.
  Thinning variables = Thinning::none(width);
  Thinning::identity(width).for_each_kept([&](Level level) {
    if (looks_like_variable(name_at(level)) && is_undefined_in(assertion, level))
      variables = unite(variables, Thinning::only(level, width));
  });
  names_called_in(store, {first, last}, variables).for_each_kept([&](Level level) {
    if (variables.keeps(level) || !is_undefined_in(assertion, level)) return;
    const bool is_on_one_side = first.thinning.keeps(level) != last.thinning.keeps(level);
    if (must_differ && is_on_one_side) required_.insert(name_at(level));
    if (must_differ || is_on_one_side) uses.subjects.push_back(name_at(level));
  });
  if (must_differ && uses.subjects.empty())
    std::ranges::remove_copy_if(uses.all, std::back_inserter(uses.subjects), looks_like_variable);
}

void UndefinedNames::finish(bool must_be_closed) {
  if (must_be_closed) required_ = used_;
  const auto is_required = [&](const std::string& name) { return required_.contains(name); };
  // Those that are left would be judged alike for an answer and for no answer.
  std::erase_if(assertions_,
                [&](const Uses& uses) { return std::ranges::any_of(uses.all, is_required); });
  for (const Uses& uses : assertions_) required_.insert(uses.subjects.begin(), uses.subjects.end());
}

bool UndefinedNames::may_be_defined(const std::string& name) const {
  if (is_number(name)) return false;
  return required_.contains(name) || !used_.contains(name) || !looks_like_variable(name);
}

} // namespace codb
