#include "read/resolve/goal_wildcards.hpp"

#include "base/text.hpp"
#include "language/inference.hpp"
#include "read/description/wildcards.hpp"
#include "read/resolve/kinds.hpp"

#include <algorithm>

namespace codb {

void separate_wildcards_of_goal(Fragment& goal, std::size_t declared) {
  std::vector<std::string>& names = goal.free_names;
  const auto slot =
      static_cast<std::size_t>(std::ranges::find(names, wildcard_name) - names.begin());
  if (slot < declared || slot == names.size()) return;
  bool is_operand = false;
  for (auto& [op, operand] : goal.terms.steps) {
    if (op == DeBruijn::Op::conjunct)
      is_operand = static_cast<Conjunct>(operand) >= Conjunct::number;
    if (op != DeBruijn::Op::free || operand != slot || is_operand) continue;
    operand = static_cast<std::uint32_t>(names.size());
    names.push_back(join(wildcard_of_goal, operand));
  }
}

/// Dresses the goal as a rewrite rule, so that `widen_wildcards` can do the work.
void widen_wildcards_of_goal(const Syntax& syntax, Scope& scope, DeBruijn& terms) {
  if (std::ranges::none_of(scope, is_wildcard_of_goal, &Variable::name)) return;
  Rule rule{.name = {}, .metavariables = scope, .sides = std::move(terms)};
  for (Variable& variable : rule.metavariables)
    variable.name = is_wildcard_of_goal(variable.name) ? wildcard_name : "";
  widen_wildcards(syntax, rule);
  terms = std::move(rule.sides);
  for (std::size_t at = 0; at < scope.size(); ++at)
    scope[at].kind = std::move(rule.metavariables[at].kind);
}

} // namespace codb
