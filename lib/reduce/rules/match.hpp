#pragma once

#include <cstdint>

namespace codb {

/// Whether a node is a redex. If not, it also says what step deep below the node could make it one,
/// so that the stepper knows when to come back: `lam(x. app(f, x))` may match once a step drops the
/// last `x` from `f`, and `same(t, t)` once the two sides have one size.
struct Match {
  static constexpr std::uint64_t never = UINT64_MAX;

  bool found = false;
  /// A rule matches, except for a variable that occurs where it must not.
  bool awaits_dropped_variable = false;
  /// A rule matches, except for two subterms that differ, by this much in size.
  std::uint64_t awaits_size_change = never;
  /// There is no answer yet: a condition needs the normal form of `Calculus::awaited_term`.
  bool awaits_normal_form = false;
};

} // namespace codb
