#pragma once

#include "base/text.hpp"

// The one supply of fresh names. What clashes differs from place to place (a constructor, a free
// variable, a name that would be captured), so each caller passes its own `is_taken(name)`.
namespace codb {

constexpr std::string_view lower_case_letters = "abcdefghijklmnopqrstuvwxyz";

/// Counts from 0 through `letters`, and then again with a number: a, b, ..., z, a1, ..., z1, a2.
[[nodiscard]] inline std::string nth_name(std::size_t ordinal,
                                          std::string_view letters = lower_case_letters) {
  std::string name(1, letters[ordinal % letters.size()]);
  if (ordinal >= letters.size()) name += std::to_string(ordinal / letters.size());
  return name;
}

/// The first of `spell(next)`, `spell(next + 1)`, ... that is free. `next` ends just past it.
[[nodiscard]] std::string next_free_name(std::integral auto& next, auto spell, auto is_taken) {
  while (true) {
    std::string name = spell(next++);
    if (!is_taken(name)) return name;
  }
}

/// The first of x, x', x'', ... that is free.
[[nodiscard]] std::string primed(std::string name, auto is_taken) {
  while (is_taken(name)) name += '\'';
  return name;
}

/// For `number` 3, the first of x, x', x3, x4, ... that is free. Names stay short however many
/// binders want the same one.
[[nodiscard]] std::string primed_or_numbered(std::string name, std::size_t number, auto is_taken) {
  if (!is_taken(name)) return name;
  if (std::string with_prime = name + '\''; !is_taken(with_prime)) return with_prime;
  return next_free_name(
      number, [&](std::size_t suffix) { return join(name, suffix); }, is_taken);
}

/// For `number` 3, the first of x, x3, x3', x3'', ... that is free.
[[nodiscard]] std::string numbered_and_primed(std::string name, std::size_t number, auto is_taken) {
  return is_taken(name) ? primed(join(name, number), is_taken) : name;
}

} // namespace codb
