#pragma once

#include "reduce/lazy/calculation.hpp"

// The instruction `compare` is the fast path of an `ask` whether two values are equal. It decides
// for numbers, and for chains such as `s(s(z))` or `num(7)` as far as they are evaluated.
namespace codb::lazy {

namespace compare {
constexpr Word left = 3;
constexpr Word right = 4;
constexpr Word ask = 5;
constexpr Word most_links = 4096; ///< since a chain may be a cycle
} // namespace compare

/// Moves two references past indirections, and down while they are to different objects with the
/// same constructor of one argument. Returns how many of those it has passed.
inline Word skip_equal_links(const Word* code, const Word* words, Ref& left, Ref& right) {
  const auto object_at = [&](Ref& ref) {
    while (words[place_of(ref)] == header::indirection) ref = words[place_of(ref) + 1];
    return words + place_of(ref);
  };
  for (Word links = 0;; ++links) {
    const Word* one = object_at(left);
    const Word* other = object_at(right);
    if (links == compare::most_links || one == other || one[0] != other[0] ||
        code[one[0] + entry::opcode] != word_of(Opcode::enter_constructor_0_0) ||
        code[one[0] + entry::fields] != 1) {
      return links;
    }
    left = one[1];
    right = other[1];
  }
}

/// The branch of the `ask` to take, or `any` if the driver must be asked.
[[nodiscard, gnu::noinline]] inline Word branch_for_equality(const Word* code, const Word* words,
                                                             Ref left, Ref right) {
  skip_equal_links(code, words, left, right);
  const CodeAddress one = words[place_of(left)];
  const CodeAddress other = words[place_of(right)];
  constexpr Word constructor = word_of(Opcode::enter_constructor_0_0);
  if (code[one + entry::opcode] == constructor && code[other + entry::opcode] == constructor) {
    if (one != other) return 0;
    return place_of(left) == place_of(right) || code[one + entry::fields] == 0 ? 1 : any;
  }
  const auto number = number_at(words, left);
  const auto other_number = number_at(words, right);
  if (!number || !other_number) return any;
  return number == other_number ? 1 : 0;
}

} // namespace codb::lazy
