#pragma once

#include "read/resolve/definitions.hpp"
#include "term/syntax.hpp"

// In a goal of `derive`, each `_` is an unknown of its own, which may use every variable in scope.
namespace codb {

/// Gives each `_` a name of its own, unless it is among the `declared` first names. One that is an
/// operand of arithmetic keeps its name, and so is refused as any constant would be.
void separate_wildcards_of_goal(Fragment& goal, std::size_t declared);

/// Applies each of those to the variables that the term binds around it. Kinds have been checked.
void widen_wildcards_of_goal(const Syntax& syntax, Scope& scope, DeBruijn& terms);

} // namespace codb
