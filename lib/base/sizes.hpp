#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

// Limits and counts have 64 bits everywhere, but in WebAssembly a size_t has 32.
namespace codb {

constexpr bool has_wide_addresses = sizeof(std::size_t) >= sizeof(std::uint64_t);

/// `count`, or the largest size if it is more: a limit of 4G must not become one of 0.
[[nodiscard]] constexpr std::size_t capped_size(std::uint64_t count) {
  return static_cast<std::size_t>(std::min<std::uint64_t>(count, SIZE_MAX));
}

} // namespace codb
