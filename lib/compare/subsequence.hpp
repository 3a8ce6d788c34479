#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace codb {

/// An index into each of two sequences.
struct Places {
  std::size_t left;
  std::size_t right;
};

/// Where the members of a common subsequence stand, in order. Keys are small numbers. It takes
/// about linear time, and is a longest one unless the inputs both repeat themselves and differ
/// widely.
[[nodiscard]] std::vector<Places> common_subsequence(std::span<const std::uint32_t> left,
                                                     std::span<const std::uint32_t> right);

} // namespace codb
