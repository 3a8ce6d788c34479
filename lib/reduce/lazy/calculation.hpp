#pragma once

#include "language/rule.hpp"
#include "reduce/lazy/bytecode.hpp"

#include <optional>

// Arithmetic in a decision tree. A `calculate` instruction holds a postfix program, which works on
// unboxed 64-bit integers and makes a heap object only of what it stores:
//
//   f(n) ~> f(3 * n + 1)      literal 3, load n, multiply, literal 1, add, store m, finish
//   ... if n > 0              load n, literal 0, compare greater
//
// It is the fast path of an `ask`, and takes one of that instruction's branches. At a string, an
// overflow or any other error it runs the `ask` instead, so only the driver has messages.
namespace codb::lazy {

namespace calculate {
constexpr Word room = 3; ///< for the numbers that it stores
constexpr Word ask = 4;
constexpr Word steps = 5;
} // namespace calculate

struct NumberStep {
  enum class Kind : Word {
    load,          ///< pushes the number in the register `operand`
    literal,       ///< pushes `operand`
    operate,       ///< `operand` is an Expression::Op on the top two
    check_natural, ///< the top must not be negative
    store,         ///< pops into the register `operand`
    // Each of these ends the program.
    finish,  ///< takes the first branch
    compare, ///< takes the second branch if the top two are in the Relation `operand`
    /// `operand` literals follow, in ascending order. If the top is the n-th, it takes branch n,
    /// and otherwise branch 0.
    choose,
  };

  static constexpr Word size = 3; ///< in words
  static constexpr std::size_t deepest_stack = 16;

  Kind kind;
  std::int64_t operand = 0;

  [[nodiscard]] static NumberStep at(const Word* words) {
    NumberStep step{static_cast<Kind>(words[0])};
    std::memcpy(&step.operand, words + 1, sizeof operand);
    return step;
  }
  void write_to(Word* words) const {
    words[0] = static_cast<Word>(kind);
    std::memcpy(words + 1, &operand, sizeof operand);
  }

  [[nodiscard]] Word which() const { return static_cast<Word>(operand); }
  [[nodiscard]] Expression::Op op() const { return static_cast<Expression::Op>(operand); }
  [[nodiscard]] Relation relation() const { return static_cast<Relation>(operand); }
};

/// A wide number is its low half, its high half, and an object that holds those.
constexpr Word most_words_in_number = 7;

/// Nothing, unless `ref` is to a number. `words` is the heap.
[[nodiscard]] inline std::optional<std::int64_t> number_at(const Word* words, Ref ref) {
  const Word* object = words + place_of(ref);
  if (object[0] == header::number) return static_cast<std::int32_t>(object[1]);
  if (object[0] != header::wide_number) return std::nullopt;
  const auto half = [&](Ref field) { return std::uint64_t{words[place_of(field) + 1]}; };
  return static_cast<std::int64_t>(half(object[1]) << 32U | half(object[2]));
}

/// Allocates a number at `free`, and moves that on.
[[nodiscard]] Ref box_number(Word* words, Ref& free, std::int64_t number);

/// How a `calculate` has ended.
struct Calculated {
  Word branch; ///< `any` if the driver must be asked
  Ref free;
};
[[nodiscard]] Calculated run_calculation(const Word* steps, Ref* registers, Word* words, Ref free);

} // namespace codb::lazy
