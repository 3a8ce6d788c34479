#pragma once

#include <bit>
#include <cstdint>
#include <cstdlib>

// Operations on one machine word of a thinning.
namespace codb::bits {

using Word = std::uint64_t;
constexpr std::uint32_t word_width = 64;

[[nodiscard]] constexpr Word bit(std::uint32_t position) { return Word{1} << position; }

/// The lowest `count` bits, for `count` up to 64.
[[nodiscard]] constexpr Word low(std::uint32_t count) {
  return count >= word_width ? ~Word{0} : bit(count) - 1;
}

/// Spelt out, because a portable build for x86 turns std::popcount into a library call.
[[nodiscard]] constexpr std::uint32_t count(Word word) {
#ifdef __wasm__
  return static_cast<std::uint32_t>(std::popcount(word));
#else
  word -= (word >> 1U) & 0x5555555555555555ULL;
  word = (word & 0x3333333333333333ULL) + ((word >> 2U) & 0x3333333333333333ULL);
  word = (word + (word >> 4U)) & 0x0F0F0F0F0F0F0F0FULL;
  return static_cast<std::uint32_t>((word * 0x0101010101010101ULL) >> 56U);
#endif
}

[[nodiscard]] constexpr std::uint32_t lowest(Word word) {
  return static_cast<std::uint32_t>(std::countr_zero(word));
}
[[nodiscard]] constexpr std::uint32_t highest(Word word) {
  return word_width - 1 - static_cast<std::uint32_t>(std::countl_zero(word));
}
[[nodiscard]] constexpr Word only_lowest(Word word) { return word & -word; }
[[nodiscard]] constexpr Word without_lowest(Word word) { return word & (word - 1); }

/// Whether `word` is some ones at the bottom and nothing else.
[[nodiscard]] constexpr bool is_low_run(Word word) { return (word & (word + 1)) == 0; }

enum class Path : std::uint8_t { portable, hardware };

/// Whether this processor has PDEP and PEXT at all.
[[nodiscard]] bool has_hardware_path();

namespace detail {
extern Path path; // starts as the faster of the two on this processor

#ifdef __x86_64__
[[nodiscard]] inline bool uses_hardware() { return path == Path::hardware; }

// In assembly, because a portable build cannot inline the intrinsics.
[[nodiscard]] inline Word hardware_deposit(Word source, Word mask) {
  asm volatile("pdep %1, %0, %0" : "+r"(source) : "r"(mask));
  return source;
}
[[nodiscard]] inline Word hardware_extract(Word source, Word mask) {
  asm volatile("pext %1, %0, %0" : "+r"(source) : "r"(mask));
  return source;
}
#else
[[nodiscard]] constexpr bool uses_hardware() { return false; }
[[nodiscard]] inline Word hardware_deposit(Word, Word) { std::abort(); } // never chosen
[[nodiscard]] inline Word hardware_extract(Word, Word) { std::abort(); }
#endif
} // namespace detail

/// Returns the path that was in use. Call it before any other thread starts.
Path choose_path(Path path);

/// PDEP: the low bits of `source`, spread over the positions that `mask` keeps.
///   source 1 0 1,  mask 1 0 1 1  ->  1 0 0 1
[[nodiscard]] inline Word deposit(Word source, Word mask) {
  if (detail::uses_hardware()) [[likely]]
    return detail::hardware_deposit(source, mask);
  if (is_low_run(mask)) return source & mask;
  Word result = 0;
  for (; source != 0 && mask != 0; source >>= 1U, mask = without_lowest(mask)) {
    result |= only_lowest(mask) * (source & 1U);
  }
  return result;
}

/// PEXT: the bits of `source` at the positions that `mask` keeps, packed together.
///   source 1 0 0 1,  mask 1 0 1 1  ->  1 0 1
[[nodiscard]] inline Word extract(Word source, Word mask) {
  if (detail::uses_hardware()) [[likely]]
    return detail::hardware_extract(source, mask);
  if (is_low_run(mask)) return source & mask;
  Word result = 0;
  for (Word next = 1; mask != 0; next <<= 1U, mask = without_lowest(mask)) {
    result |= (source & only_lowest(mask)) != 0 ? next : 0;
  }
  return result;
}

} // namespace codb::bits
