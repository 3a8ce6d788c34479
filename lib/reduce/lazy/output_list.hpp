#pragma once

#include "reduce/lazy/input_list.hpp"

namespace codb::lazy {

/// A place where a program's result is not what the convention asks for.
struct Misfit {
  enum class Expected : std::uint8_t { list, byte, bit, eight_bits };

  Expected expected;
  Word bits = 0; ///< that the byte has before this place
  /// The start of the value, eta-expanded to two lambdas; nothing for a byte of the wrong length.
  /// Its free variables stand for the arguments of the cells around it.
  std::optional<Term> found{};
};

/// Runs a program on an InputList, and takes its result apart as a list of the same kind. It tells
/// a cell from the end, and a 0 from a 1, by applying the value to two variables.
class OutputList {
public:
  /// `program` is closed. `meanwhile` is called after each few milliseconds of work.
  OutputList(Store& store, Term program, Unit unit, InputList::Next input, Budget& steps,
             std::function<void()> meanwhile);

  /// The next byte or bit. Nothing at the end, or at a misfit. Throws Failure at a limit, or if the
  /// program provably loops.
  [[nodiscard]] std::optional<std::uint8_t> next();
  [[nodiscard]] const std::optional<Misfit>& misfit() const { return misfit_; }

private:
  using Expected = Misfit::Expected;

  [[nodiscard]] std::optional<std::uint8_t> read_byte();
  [[nodiscard]] std::optional<std::uint8_t> read_bit();
  [[nodiscard]] bool open_cell(Expected list);
  [[nodiscard]] bool has_third_argument(Word level);
  [[nodiscard]] Head probe(Expected expected);
  [[nodiscard]] Head open();
  void note_misfit(Expected expected, const Head& head);

  Store& store_;
  Unit unit_;
  std::function<void()> meanwhile_;
  ValueStack values_;
  InputList input_;
  Work next_pause_ = 0;
  Word bits_ = 0; ///< of the byte that is being read
  std::optional<Misfit> misfit_;
};

} // namespace codb::lazy
