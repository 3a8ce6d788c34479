#pragma once

#include <cstdint>

namespace codb {

/// Pseudo-random numbers (SplitMix64) that are the same on every machine. Each case of a run draws
/// from a stream with its own number, so it does not matter which thread makes it, or when.
///
/// Draw once in each statement: compilers evaluate a call's arguments in different orders.
class Random {
public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(scrambled(scrambled(seed) + stream * golden_ratio)) {}

  [[nodiscard]] std::uint64_t next() { return scrambled(state_ += golden_ratio); }
  /// From 0 to `limit - 1`. `limit` must not be 0.
  template <class Number> [[nodiscard]] Number below(Number limit) {
    return static_cast<Number>(next() % static_cast<std::uint64_t>(limit));
  }
  [[nodiscard]] bool one_in(std::uint64_t chances) { return below(chances) == 0; }
  [[nodiscard]] const auto& pick(const auto& choices) { return choices[below(choices.size())]; }

private:
  static constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;

  static constexpr std::uint64_t scrambled(std::uint64_t bits) {
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EB;
    return bits ^ bits >> 31U;
  }

  std::uint64_t state_;
};

} // namespace codb
