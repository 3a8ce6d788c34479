#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace codb {

/// When two terms count as equal. Each of the last two includes `beta`, which includes `alpha`.
enum class Equality : std::uint8_t { alpha, beta, eta, boehm };

/// In the order of the enumeration.
constexpr std::array<std::string_view, 4> equality_names{"alpha", "beta", "eta", "boehm"};

/// What a prover has found so far.
enum class Finding : std::uint8_t {
  nothing_yet,
  equal,
  different,
  /// The Böhm trees are the same, so no difference will ever show; but that proves no conversion.
  same_trees,
  /// This prover can go no further, though another may.
  stuck,
};

} // namespace codb
