#pragma once

#include "compare/subsequence.hpp"

namespace codb {

/// Positions at which two sequences agree. They cut a large diff into small ones, as in patience
/// diff.
struct Anchors {
  std::vector<Places> places; ///< a common subsequence, in order
  bool is_longest = false;
};

/// The longest chain of places at which both sequences have the same run of `width` keys, by
/// Hunt and Szymanski's algorithm. That takes time for each pair of equal runs, so it takes the
/// rarest first, until there are a few pairs for each key. Of a commoner run, the nth on the left
/// can pair only with the nth on the right.
[[nodiscard]] Anchors anchors_of(std::span<const std::uint32_t> left,
                                 std::span<const std::uint32_t> right, std::size_t width);

} // namespace codb
