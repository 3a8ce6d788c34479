#pragma once

#include "reduce/compiled/rows.hpp"
#include "reduce/compiled/short_sums.hpp"
#include "reduce/rules/pattern.hpp"

#include <map>

// What an `ask` instruction may want of the engine. The answer chooses one of its branches: the
// first for no, and the second for yes. New values go into the registers after the live ones.
namespace codb::compiled {

/// This part of the tree is yet to be compiled.
struct Unexplored {
  Matrix matrix;
  lazy::CodeAddress branch; ///< the word that leads here
};

/// Which of these is it? The first branch is for any other.
struct WhichDatum {
  Register subject;
  std::map<Datum, lazy::Word> branches;
};

/// Have they the same normal form?
struct AreEqual {
  Register left;
  Register right;
};

/// Does the closure's normal form fit? If so, the values of these metavariables are wanted.
struct FitsUnderBinders {
  Register subject;
  Pattern pattern;
  std::vector<Level> metavariables;
};

/// Are the live registers after the first two all distinct variables?
struct AreDistinctVariables {};

/// The values of `computed` are wanted, and then whether `condition` holds, if there is one.
struct Calculation {
  const Rule* rule;
  std::vector<Register> homes;
  std::span<const Computed> computed;
  const Condition* condition;
  ShortSums short_sums;
};

using Question = std::variant<Unexplored, WhichDatum, AreEqual, FitsUnderBinders,
                              AreDistinctVariables, Calculation>;

} // namespace codb::compiled
