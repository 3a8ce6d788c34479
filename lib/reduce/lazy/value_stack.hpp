#pragma once

#include "reduce/lazy/machine.hpp"

#include <optional>

namespace codb::lazy {

/// The head of a value in weak head normal form.
struct Head {
  enum class Kind : std::uint8_t { variable, atom, function, black_hole };

  Kind kind;
  Word name = 0;      ///< a variable's level, or an atom's node; or a function's next lambda
  Word arguments = 0; ///< that it has
  Word lacking = 0;   ///< the arguments that a function still needs
};

/// A stack of lazy values, for a caller that explores them in its own order: the prover by values,
/// and the readers of Böhm trees and of a program's output.
/// An evaluation can be set aside at any point, so one that never ends holds up no other.
class ValueStack {
public:
  /// Starts with `terms` on the stack, the last on top. They have no spines.
  ValueStack(Store& store, std::span<const Term> terms, Budget& steps);

  /// Evaluates the top value, and puts in its place its arguments, last first, and then its head. A
  /// black hole leaves nothing. If `work_done` reaches `pause_at`, the value stays, with no work
  /// lost.
  [[nodiscard]] std::optional<Head> open(Work pause_at);
  /// Makes a head and its `arguments` one value again.
  void close(Word arguments);
  /// Applies the top value to `count` variables.
  void apply_to_variables(Level first, Word count);

  /// The functions above may collect garbage. That invalidates a popped reference, unless it has
  /// been put in `held`.
  Ref pop() { return roots_.pop(); }
  void push(Ref value) {
    machine_.push(value);
    roots_.base = static_cast<Word>(roots_.stack.size());
  }
  [[nodiscard]] Buffer<Ref>& held() { return roots_.held; }
  [[nodiscard]] Machine& machine() { return machine_; }

  [[nodiscard]] Work work_done() const {
    return machine_.work_done() + opened_.beats() * work_per_value;
  }

private:
  static constexpr Work work_per_value = 8;

  [[nodiscard]] Head head_of_current();
  void wrap_arguments();
  void suspend();

  const Store& store_;
  Machine machine_;
  Roots& roots_;
  Pulse opened_;
};

} // namespace codb::lazy
