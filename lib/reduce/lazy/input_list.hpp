#pragma once

#include "reduce/lazy/value_stack.hpp"

#include <functional>

namespace codb::lazy {

/// What the members of a program's input and output are. A bit is `\x y. x` for 0 or `\x y. y` for
/// 1, and a byte is a list of eight bits, highest first.
enum class Unit : std::uint8_t { byte, bit };

/// A program's input as a lazy list, in which a cell is `\z. z head tail` and the end is `\x y. y`.
/// The unread part is an external thunk, so a member is asked for only when the program needs its
/// cell, and the cells that the program has passed are garbage.
class InputList {
public:
  /// Gives the next byte or bit, or nothing at the end.
  using Next = std::function<std::optional<std::uint8_t>()>;

  /// Applies the top of `values` to the list. It adds to `values.held()`, and must live for as long
  /// as they are evaluated.
  InputList(Store& store, ValueStack& values, Unit unit, Next next);
  InputList(const InputList&) = delete;
  InputList& operator=(const InputList&) = delete;
  ~InputList() = default;

  /// Makes the unread part a `Label::cut`, so that a preview of a value never waits for input.
  void cut_off() { next_ = nullptr; }

private:
  [[nodiscard]] Ref add_constant(NodeId lambda);
  [[nodiscard]] Ref add_cell(Ref head, Ref tail);
  [[nodiscard]] Ref read_cell();

  Machine& machine_;
  Next next_;
  NodeId cut_;
  NodeId cell_; ///< `\z. z head tail`, with those two free
  CodeAddress unread_;
  std::size_t end_at_; ///< in `held`: the empty list, and after it the value of each byte or bit
};

} // namespace codb::lazy
