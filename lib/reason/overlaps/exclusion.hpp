#pragma once

#include "reason/overlaps/overlaps.hpp"

// Proofs that the conditions of an overlap cannot all hold, as `n < 0` and `n >= 0` cannot. Such an
// overlap is infeasible, and does not threaten confluence. False means only that no proof was
// found.
namespace codb {

/// By the conditions on data alone, which no rewriting can affect.
[[nodiscard]] bool data_exclude(const Store& store, std::span<const Constraint> constraints,
                                Budget& work_budget);

/// By the conditions on terms, supposing that each compared term has one normal form.
[[nodiscard]] bool terms_exclude(const Store& store, const RuleIndex& rules, const Overlap& overlap,
                                 Budget& work_budget);

/// Whether every instance keeps this root, however it is rewritten.
[[nodiscard]] bool has_rigid_root(const Store& store, const RuleIndex& rules, NodeId node);

/// Whether `term` has no variable, and no constructor that heads a rule.
[[nodiscard]] bool is_constant_value(const Store& store, const RuleIndex& rules, Term term);

} // namespace codb
