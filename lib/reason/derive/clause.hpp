#pragma once

#include "language/inference.hpp"
#include "reason/derive/keys.hpp"

namespace codb::derive {

/// A node of a rule's term. They are in prefix order, and belong to no store.
struct Part {
  enum class Op : std::uint8_t {
    constructor,
    leaf,     ///< this one of the program's constants and data
    variable, ///< bound by `all` or in the term, and counted from where the rule is applied
    slot,     ///< a metavariable, whose spine follows
    hole,     ///< a metavariable that is given the innermost variables in order, if any
    wildcard, ///< `_`, which may use this many variables that the term binds around it
    given,    ///< this term of the problem
  };

  Op op;
  bool is_first = false; ///< no part before this one has given the metavariable a value
  bool is_data = false;  ///< of a metavariable or a wildcard, which then can use no variable
  Label label = Label::none;
  std::uint32_t operand = 0;
  std::uint32_t arguments = 0; ///< for a hole, they have no parts
  Width binds = 0;             ///< as an argument
  Width depth = 0;             ///< the rule's variables in scope, with those
  std::uint32_t end = 0;       ///< the place after its last descendant
};

/// A premise, with its terms as parts.
struct Instruction {
  const Premise* premise;
  Premise::Op op;
  bool has_first_use = false;
  bool left_is_natural = false;
  bool right_is_natural = false;
  std::uint32_t first_part = 0;
  std::uint32_t end_part = 0;
  Width locals = 0; ///< the rule's variables of `all` that are in scope

  /// A metavariable that is given a variable of `all`, and so may know the user's name for it.
  struct NameSource {
    std::uint32_t slot;
    Width parameter;
  };
  std::optional<NameSource> name_source{};
  Kind introduced{};
};

/// An inference rule, or a goal, ready to be run.
struct Clause {
  Rule origin;             ///< only its name, for the calculator's messages
  std::vector<Part> parts; ///< the conclusion's come first
  std::vector<Instruction> instructions;
  Scope scope;
  Keys keys{};
  /// In a goal, the reader makes a free name of each variable of `all`, each piece of arithmetic
  /// and each `_`. So the problem has them among its constants; these replace them, by level.
  std::vector<std::optional<Part>> unwritten;
};

/// A constructor with no arguments, or a datum.
using Leaf = std::variant<Label, Datum>;

/// The inference rules of a description. Threads share it.
struct Program {
  /// Both must outlive it.
  Program(const Syntax& with_judgements, std::span<const Inference> inferences);

  const Syntax& syntax;
  std::vector<Clause> clauses;
  std::vector<Leaf> leaves;
};

/// `scope` is the item's, and `constants` the problem's. `premises` must outlive the result.
[[nodiscard]] Clause compile_goal(std::span<const Premise> premises, const Scope& scope,
                                  const Scope& constants);

} // namespace codb::derive
