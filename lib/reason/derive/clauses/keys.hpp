#pragma once

#include "term/store.hpp"

#include <array>

// Argument indexing, as in Prolog. A key is the head of an argument in one word, so most clauses
// are ruled out without matching.
namespace codb::derive {

/// Terms with different keys never unify, unless one key is `any`. Keys may collide.
enum class Key : std::uint32_t { any = 0 };

/// Of a judgement's first few arguments.
using Keys = std::array<Key, 4>;

[[nodiscard]] constexpr Key key_of(Label label) { return Key{static_cast<std::uint32_t>(label)}; }
[[nodiscard]] constexpr Key key_of(Level variable) { return Key{number_of(variable) | 1U << 31U}; }
[[nodiscard]] inline Key key_of(const Datum& datum) {
  const auto* number = std::get_if<std::int64_t>(&datum);
  const std::size_t hash = number != nullptr
                               ? static_cast<std::size_t>(*number)
                               : std::hash<std::string>()(std::get<std::string>(datum));
  return Key{static_cast<std::uint32_t>(hash) | 1U << 31U};
}

[[nodiscard]] constexpr bool may_fit(Key one, Key other) {
  return one == other || one == Key::any || other == Key::any;
}
[[nodiscard]] constexpr bool may_fit(const Keys& one, const Keys& other) {
  return std::equal(one.begin(), one.end(), other.begin(),
                    [](Key left, Key right) { return may_fit(left, right); });
}

} // namespace codb::derive
