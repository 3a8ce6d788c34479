#pragma once

#include "term/de_bruijn.hpp"

#include <array>

namespace codb::direct {

/// A de Bruijn program that can be walked from the root down. It is in postfix order, so a step's
/// last child is the step before it. The operand of `apply`, `let` and `defined` is a *link*: how
/// far back its other child, or its term, stands.
///
///   place  0        1        2         3      4
///   step   open(1)  free(f)  bound(0)  apply  lambda
///   link                               2
class LinkedProgram {
public:
  using Place = std::uint32_t;
  static constexpr std::size_t most_steps = 1U << 15U;

  /// False if it is too long, or has a step that is not of the pure lambda calculus.
  [[nodiscard]] bool load(const DeBruijn& program);
  /// Likewise for a plain program, which has its links already. It is not copied.
  [[nodiscard]] bool borrow(const DeBruijn& plain);
  /// The number of steps, were all the numerals spelt out.
  [[nodiscard]] std::size_t full_size() const { return full_size_; }
  /// Those of the terms that the program leaves on the stack.
  [[nodiscard]] std::span<const Place> roots() const { return {stack_.data() + 1, height_}; }
  /// They stay where they are until the next program.
  [[nodiscard]] const DeBruijn::Step* steps() const { return steps_; }

  /// Spells out the numeral at `place`, which becomes a `defined`.
  void expand_numeral(Place place);

private:
  Place add(DeBruijn::Op op, std::uint32_t operand = 0);
  void add_apply(Place function);

  std::size_t initialised_ = 0; ///< of `stack_`
  // These are left uninitialised, so that a small program touches only their first pages.
  const DeBruijn::Step* steps_;
  std::size_t size_;
  std::size_t full_size_;
  std::size_t height_;
  std::array<Place, most_steps + 2> stack_; ///< from 1 up
  std::array<Place, most_steps / 2> definitions_;
  std::array<DeBruijn::Step, most_steps> copy_;
};

} // namespace codb::direct
