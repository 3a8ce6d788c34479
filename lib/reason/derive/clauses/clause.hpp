#pragma once

#include "language/inference.hpp"
#include "reason/derive/clauses/keys.hpp"

namespace codb::derive {

/// A node of a rule's term. A term is a flat array of them in prefix order (a flatterm), which
/// belongs to no store, so threads can share it.
struct Part {
  enum class Op : std::uint8_t {
    constructor,
    leaf,     ///< a constant or a datum; `operand` indexes the clause set's `leaves`
    variable, ///< bound by `all` or in the term, and counted from where the rule is applied
    slot,     ///< a metavariable, whose spine follows; `operand` is its slot
    hole,     ///< the fast case of that: `m`, or `m[x, y]` with the innermost variables in order
    wildcard, ///< `_`; it may use the `operand` variables that the term binds around it
    given,    ///< in a goal, a whole term as the user wrote it; `operand` indexes the problem's
  };

  Op op;
  bool is_first = false; ///< no part before this one has given the metavariable a value
  bool is_data = false;  ///< of a metavariable or a wildcard, which then can use no variable
  Label label = Label::none;
  std::uint32_t operand = 0;
  std::uint32_t arguments = 0; ///< for a hole, they have no parts
  Width binds = 0;             ///< how many variables it binds, as an argument
  Width depth = 0;             ///< how many of the rule's variables are in scope, including those
  std::uint32_t end = 0;       ///< the index after its last descendant
};

/// A compiled premise. Its terms are the clause's parts from `first_part` to `end_part`. For an
/// outermost `or` or `not` those are all the terms within it, since any metavariable that they are
/// the first to use must outlive its backtracking.
struct Instruction {
  const Premise* premise;
  Premise::Op op;
  bool has_first_use = false; ///< of some metavariable, which then needs a new unknown
  bool left_is_natural = false;
  bool right_is_natural = false;
  std::uint32_t first_part = 0;
  std::uint32_t end_part = 0;
  Width locals = 0; ///< the rule's variables of `all` that are in scope
  /// What follows its success. That passes over `joined` and `chosen`, and the rest of an `or`.
  std::uint32_t next = 0;
  /// The next `otherwise` of an `or`, or 0 if there is none; or the `denied` of a `deny`.
  std::uint32_t partner = 0;
  std::uint32_t slot = 0;       ///< that `choose` fills
  bool is_alternative = false;  ///< it is within an `or`
  bool follows_failure = false; ///< no premise has held since an `otherwise`

  /// Where to find the user's name for the variable of an `all`. If `lam(x. b[x])` has matched
  /// `lam(y. ...)`, the value of `b` says that the `x` of `all x. of(b[x], t)` is shown as `y`.
  struct NameSource {
    std::uint32_t slot;
    Width parameter;
  };
  std::optional<NameSource> name_source{};
  Kind introduced{}; ///< or chosen
};

/// An inference rule, or a goal, ready to be run.
struct Clause {
  Rule origin;             ///< only its name, for the calculator's messages
  std::vector<Part> parts; ///< the conclusion's come first
  std::vector<Instruction> instructions;
  Scope scope;
  Keys keys{};
  /// Only for a goal. In `all x. p(x, _, 1 + 2)`, the reader makes up a free name for each of the
  /// three arguments, so the problem takes them for constants. For each constant, by level, this
  /// has the variable, wildcard or metavariable that replaces it; or nothing, if the user wrote it.
  std::vector<std::optional<Part>> replacements;
};

/// A constructor with no arguments, or a datum.
using Leaf = std::variant<Label, Datum>;

/// The inference rules of a description. Threads share it.
struct ClauseSet {
  /// Both must outlive it.
  ClauseSet(const Syntax& with_judgements, std::span<const Inference> inferences);

  const Syntax& syntax;
  std::vector<Clause> clauses;
  std::vector<Leaf> leaves;
};

/// `scope` is the item's, and `constants` the problem's. `premises` must outlive the result.
[[nodiscard]] Clause compile_goal(std::span<const Premise> premises, const Scope& scope,
                                  const Scope& constants);

} // namespace codb::derive
