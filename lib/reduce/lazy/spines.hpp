#pragma once

#include "term/term.hpp"

// Beta never replaces a metavariable, so a spine such as `m[a, b]` is no redex. The machine is
// spared knowing about spines by having each of their nodes encoded as an atom applied to its
// children:
//
//   pair:label(l, r)  <->  unit:label l r          x y. body  <->  datum:2 (\x y. body)
namespace codb::lazy {

/// A lambda for each variable that a binder node binds, around its body.
[[nodiscard]] NodeId as_lambdas(Store& store, NodeId abstraction);

[[nodiscard]] Term hide_spines(Store& store, Term term);
[[nodiscard]] Term restore_spines(Store& store, Term term);

} // namespace codb::lazy
