#pragma once

#include "base/budget.hpp"
#include "term/term.hpp"

#include <variant>
#include <vector>

// A simple type is a closed term. An application stands for an arrow, from its left side to its
// right, and any other node is a type variable.
namespace codb {

/// The principal one: every other typing of the term is an instance of it.
struct Typing {
  std::vector<Term> context; ///< a type for each variable of the term's scope
  Term type;
};

/// Arrows never clash, so all that can go wrong is a type that would contain itself.
struct Untypable {
  Term subterm; ///< under `binders`
  std::vector<Hint> binders;
  Term variable;
  Term type; ///< which `variable` would have to be
};

/// Each subterm that is visited is a step. Throws Failure at a metavariable.
[[nodiscard]] std::variant<Typing, Untypable> principal_typing(Store& store, Term term,
                                                               Budget& steps);

} // namespace codb
