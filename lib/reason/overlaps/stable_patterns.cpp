#include "reason/overlaps/stable_patterns.hpp"

#include <algorithm>

namespace codb {

bool is_stable_pattern(const RuleIndex& rules, RuleNumber number, std::size_t condition) {
  const StoredRule& stored = rules.stored(number);
  const ConditionPattern& pattern = *stored.patterns[condition];
  const auto is_datum = [&](Term part) {
    return part.node == NodeId::variable &&
           is_data(stored.rule.metavariables[number_of(part.thinning.first())].kind.result);
  };
  bool has_redex = false;
  pattern.pattern.for_each_label(
      [&](Label label, std::uint32_t) { has_redex = has_redex || rules.is_defined(label); });
  const bool is_linear = pattern.pattern.holes() == pattern.skeleton.thinning.kept();
  return !has_redex && is_linear && std::ranges::all_of(pattern.known_parts, is_datum);
}

} // namespace codb
