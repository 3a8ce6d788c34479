#pragma once

#include <cstdint>

namespace codb {

/// Whether a node is a redex; and if not, what could make it one from further below than any
/// rule's pattern reaches.
struct Match {
  static constexpr std::uint64_t never = UINT64_MAX;

  bool found = false;
  /// A rule fits, but for a variable that occurs where it must not.
  bool awaits_dropped_variable = false;
  /// A rule fits, but for two subterms that differ, by this much in size.
  std::uint64_t awaits_size_change = never;
  /// There is no answer yet: a condition needs the normal form of `Calculus::awaited_term`.
  bool awaits_normal_form = false;
};

} // namespace codb
