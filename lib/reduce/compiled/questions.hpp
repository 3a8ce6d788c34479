#pragma once

#include "reduce/compiled/rows.hpp"
#include "reduce/rules/pattern.hpp"

#include <variant>

// A decision tree cannot use the store or the compiler, so for these *questions* its `ask`
// instruction stops the machine, and the Engine answers. The answer chooses one of its branches:
// the first for no, and the second for yes. New values go into the registers after the live ones.
namespace codb::compiled {

/// This part of the tree is yet to be compiled.
struct Unexplored {
  Matrix matrix;
  lazy::CodeAddress branch; ///< the word that leads here
};

/// Which of these numbers or strings is the subject? The first branch is for any other.
struct WhichDatum {
  Register subject;
  std::vector<Datum> cases; ///< in ascending order
};

/// Have they the same normal form?
struct AreEqual {
  Register left;
  Register right;
};

/// Does the closure's normal form match a pattern such as `x. app(f, x)`? If so, the values of
/// these metavariables are wanted.
struct FitsUnderBinders {
  Register subject;
  Pattern pattern;
  std::vector<Level> metavariables;
};

/// For `choice_by_variables`: are the live registers after the first two all distinct variables?
struct AreDistinctVariables {};

/// The values of `computed` are wanted, and then whether `condition` holds, if there is one.
struct Calculation {
  const Rule* rule;
  std::vector<Register> homes; ///< the register of each metavariable
  std::span<const Computed> computed;
  const Condition* condition;
};

using Question = std::variant<Unexplored, WhichDatum, AreEqual, FitsUnderBinders,
                              AreDistinctVariables, Calculation>;

} // namespace codb::compiled
