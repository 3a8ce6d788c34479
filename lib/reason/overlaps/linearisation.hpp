#pragma once

#include "language/rule.hpp"

namespace codb {

/// A rule whose left side repeats no metavariable.
struct Linearised {
  Rule rule;
  /// The name of a metavariable for terms that the original repeats. Empty if it repeats only data,
  /// and then the two rules mean the same.
  std::string repeated;
};

/// Gives each repetition a metavariable of its own, so `eq(x, x)` becomes `eq(x, y)`. If `x` is
/// data, the condition `x == y` is added. Nothing if the rule is left-linear already.
[[nodiscard]] std::optional<Linearised> linearise(const Rule& rule);

} // namespace codb
