#include "reduce/rules/rule_checker.hpp"

namespace codb {

/// A pattern that matches the left side, with its metavariables as free variables, matches every
/// instance of it.
const Rule* RuleChecker::add(const Rule& rule) {
  const Term left_side =
      to_co_de_bruijn(store_, rule.sides, static_cast<Width>(rule.metavariables.size())).front();
  Pattern pattern(store_, left_side, rule.metavariables);
  const std::vector<FlatSubterm> flat = flatterm_of(store_, left_side);
  Budget unlimited;
  for (const RuleNumber at :
       tree_.find(DiscriminationTree::Query::more_general, flat, 0, unlimited)) {
    if (matcher_.match(hiders_[at].pattern, left_side).found) return hiders_[at].rule;
  }
  if (rule.conditions.empty()) {
    tree_.add(flat, static_cast<RuleNumber>(hiders_.size()));
    hiders_.push_back({&rule, std::move(pattern)});
  }
  return nullptr;
}

} // namespace codb
