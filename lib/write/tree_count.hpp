#pragma once

#include <cstdint>
#include <string>

namespace codb {

/// A count over a term's tree, which can be exponential in its graph. It is exact below 2^64, and
/// beyond that each sum is rounded to 64 bits, ties to even. It uses no floating point, so every
/// platform has the same figures.
class TreeCount {
public:
  TreeCount() = default;
  explicit TreeCount(std::uint64_t count) : digits_(count) {}

  TreeCount& operator+=(TreeCount other);
  friend TreeCount operator+(TreeCount left, TreeCount right) { return left += right; }

  /// In full if it is exact, or else as `1.844674e+19`. It is capped at 1e308, so that it fits the
  /// doubles of JSON readers.
  [[nodiscard]] std::string text() const;

private:
  std::uint64_t digits_ = 0; ///< the significand; its top bit is set unless `scale_` is 0
  std::uint32_t scale_ = 0;  ///< the exponent: the count is digits_ * 2^scale_
};

} // namespace codb
