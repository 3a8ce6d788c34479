#pragma once

#include "reduce/lazy/value_stack.hpp"

// The start of a lambda term's Böhm tree, as a term: its head normal form, then those of its
// arguments, and so on. A `Label::cut` stands for what is left out, and a `Label::bottom` for what
// provably has no head normal form.
namespace codb {

/// To `depth` levels of arguments. Throws Failure at a limit.
[[nodiscard]] Term boehm_tree(Store& store, Term term, std::uint64_t depth, Budget& steps);

/// A preview for a message: as much of the tree as fits a line, and a moment's work can find.
[[nodiscard]] Term glimpse(Store& store, Term term);
/// Likewise for the top of `values`, in a scope of that size. It pops that value.
[[nodiscard]] Term glimpse(Store& store, lazy::ValueStack& values, Width scope);

} // namespace codb
