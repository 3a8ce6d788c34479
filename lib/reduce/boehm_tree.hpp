#pragma once

#include "reduce/lazy/values.hpp"

// The start of a lambda term's Böhm tree, as a term: its head normal form, then those of its
// arguments, and so on. A `Label::cut` stands for what is left out, and a `Label::bottom` for what
// provably has no head normal form.
namespace codb {

/// To `depth` levels of arguments. Throws Failure at a limit.
[[nodiscard]] Term boehm_tree(Store& store, Term term, std::uint64_t depth, Budget& steps);

/// As much as a line of a message can show, and a moment's work can find.
[[nodiscard]] Term glimpse(Store& store, Term term);
/// Likewise for the top of `values`, in a scope of that size. It takes the value.
[[nodiscard]] Term glimpse(Store& store, lazy::Values& values, Width scope);

} // namespace codb
