#include "reduce/rules/rule_checker.hpp"

#include "reduce/rules/condition_pattern.hpp"

#include <algorithm>

namespace codb {

/// A pattern that matches the left side, with its metavariables as free variables, matches every
/// instance of it.
const Rule* RuleChecker::add(const Rule& rule) {
  const std::vector<Term> sides =
      to_co_de_bruijn(store_, rule.sides, static_cast<Width>(rule.metavariables.size()));
  const Term left_side = sides.front();
  Pattern pattern(store_, left_side, rule.metavariables);
  for (const Condition& condition : rule.conditions) {
    if (condition.has_pattern())
      static_cast<void>(pattern_of(store_, rule, sides, condition, [](Label) { return false; }));
  }
  const std::vector<FlatSubterm> flat = flatterm_of(store_, left_side);
  Budget unlimited;
  for (const RuleNumber at :
       tree_.find(DiscriminationTree::Query::more_general, flat, 0, unlimited)) {
    if (matcher_.match(hiders_[at].pattern, left_side).found) return hiders_[at].rule;
  }
  if (std::ranges::all_of(rule.conditions, &Condition::names_datum)) {
    tree_.add(flat, static_cast<RuleNumber>(hiders_.size()));
    hiders_.push_back({&rule, std::move(pattern)});
  }
  return nullptr;
}

} // namespace codb
