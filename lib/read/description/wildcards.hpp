#pragma once

#include "language/rule.hpp"

// `_` is read as one metavariable like any other. These two steps make it match anything:
// `pair(_, lam(x. _))` becomes `pair(a, lam(x. b[x]))`.
namespace codb {

constexpr std::string_view wildcard_name = "_";

/// Gives each `_` after the first a metavariable of its own, at the end of `names`.
void separate_wildcards(DeBruijn& terms, std::vector<std::string>& names);

/// Gives each `_` with no spine all the variables that are bound where it stands. The rule's kinds
/// have been checked.
void widen_wildcards(const Syntax& syntax, Rule& rule);

} // namespace codb
