#pragma once

#include "reason/confluence/critical_pairs.hpp"
#include "reason/steps/successors.hpp"

#include <array>

namespace codb {

/// A term, and the steps by which it reaches each of two normal forms.
struct Counterexample {
  Scope scope;
  Term term;
  std::array<std::vector<RewriteStep>, 2> ways;
};

/// Looks for a term with two normal forms. It tries the overlapped terms of the critical pairs that
/// are neither trivial nor excluded, and then small instances of them. Rules that repeat a
/// metavariable or compare terms can lack confluence with no such pair, so with `tries_left_sides`
/// instances of all left sides are tried too. The work is bounded.
[[nodiscard]] std::optional<Counterexample> find_counterexample(Store& store, const Syntax& syntax,
                                                                const RuleIndex& rules,
                                                                std::span<const CriticalPair> pairs,
                                                                bool tries_left_sides,
                                                                Budget& step_budget);

} // namespace codb
