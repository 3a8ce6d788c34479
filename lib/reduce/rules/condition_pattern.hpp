#pragma once

#include "reduce/rules/pattern.hpp"

#include <functional>

namespace codb {

/// The side of a condition that has new metavariables, taken apart for matching.
///
/// Where it has no new metavariable it is compared by normal forms, as a whole side would be. So
/// each such *known part* that might not be normal gives way to a further metavariable. If `a` is
/// bound and `f` has rules,
///
///   e == pair(l, s(f(a)))    is tested as    e == pair(l, s(#0)) and #0 == f(a)
struct ConditionPattern {
  /// In the scope of the rule's metavariables, and then one more for each known part.
  Term skeleton;
  /// From left to right, in the rule's scope. Each binds those of the pattern's variables that it
  /// uses, so it can be compared with the image of its metavariable.
  std::vector<Term> known_parts;
  Pattern pattern; ///< the skeleton

  /// The metavariable that stands for a known part.
  [[nodiscard]] Level place_of(std::size_t part) const {
    return Level{static_cast<Width>(skeleton.scope() - known_parts.size() + part)};
  }

  void show_roots(Compaction& compaction);
};

/// `sides` are the rule's, and `condition` has a pattern. `is_defined` says whether a constructor
/// heads any rule. Throws Failure if the side is not a higher-order pattern.
[[nodiscard]] ConditionPattern pattern_of(Store& store, const Rule& rule,
                                          std::span<const Term> sides, const Condition& condition,
                                          const std::function<bool(Label)>& is_defined);

} // namespace codb
