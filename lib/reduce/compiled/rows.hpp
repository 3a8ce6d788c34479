#pragma once

#include "reduce/lazy/assembler.hpp"
#include "reduce/rules/rule_index.hpp"

#include <memory>

// What is left to decide at one node of a decision tree (Maranget's matrix).
namespace codb::compiled {

/// A register of the machine.
enum class Register : lazy::Word { none = UINT32_MAX };

[[nodiscard]] constexpr lazy::Word number_of(Register which) {
  return static_cast<lazy::Word>(which);
}
using codb::number_of;

/// A rule that may still apply, with what it has yet to check, in this order.
struct Row {
  /// The value in a register must match a pattern.
  struct Test {
    Register subject;
    Term pattern;
  };

  const StoredRule* source;
  std::vector<Test> tests{}; ///< each pattern is a constructor or a datum
  std::vector<Test>
      under_binders{}; ///< each is an abstraction, with more in it than a metavariable
  std::vector<std::pair<Register, Register>> repeats{}; ///< two matches of one metavariable
  const ConditionPattern* pattern = nullptr;            ///< of the latest condition that had one
  std::size_t next_known_part = 0;                      ///< of that
  std::size_t next_condition = 0;
  bool has_computed = false;     ///< the arithmetic for that condition or the right side is done
  std::vector<Register> homes{}; ///< the register of each metavariable
  /// It stands for a condition such as `t != num(0)` of the row after it. If it matches, both
  /// rows fail.
  bool is_veto = false;

  void bind(Level metavariable, Register home);
  /// Adds what must be checked of the arguments of `pattern`, which are in the registers from
  /// `first`. Their tests go in at `position`.
  void add_arguments_of(Store& store, Term pattern, Register first, std::size_t position);
  /// Adds what must be checked of the `subject` of a condition.
  void add_pattern(const Store& store, const ConditionPattern& added, Register subject);
};

/// A term of a condition that has been evaluated, in case a later rule has it too.
struct KnownValue {
  NodeId node;
  std::vector<Register> support;
  Register value;
};

/// The rules that may still apply, in order, and what the tree knows on the way to this node.
struct Matrix {
  lazy::CodeAddress constructor; ///< the header of the value that is left if no rule applies
  lazy::LiveRegisters live;
  std::vector<std::shared_ptr<const Row>> rows{};
  std::vector<KnownValue> known{};

  [[nodiscard]] const Row& first() const { return *rows.front(); }
  [[nodiscard]] Register next_register() const { return Register{live.first + live.count}; }
  /// Rows are shared between matrices, so this copies the first before it is changed.
  [[nodiscard]] Row& edit_first();
  [[nodiscard]] Matrix without_first() const;
  /// Puts a veto before the first row, with the same metavariables.
  void add_veto();
};

/// A matrix split on one register: for each constructor or datum that some row tests it against,
/// the rows that remain; and those that remain for any other value.
struct Branches {
  std::vector<std::pair<Term, Matrix>> cases;
  Matrix otherwise;
};
[[nodiscard]] Branches branch_on(Store& store, const Matrix& matrix, Register subject);

[[nodiscard]] std::uint32_t arity_of(const Store& store, Term term);

} // namespace codb::compiled
