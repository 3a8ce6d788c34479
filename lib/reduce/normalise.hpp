#pragma once

#include "reduce/direct/evaluator.hpp"
#include "reduce/reduction.hpp"
#include "reduce/stepwise/strategies.hpp"

// The way in to the engines: `normalise` for a result, and `reduce_in_steps` to watch each step.
namespace codb {

/// Reduces `term` by the engines that suit `reduction`. Throws Failure at a limit, or where the
/// term is proved to loop.
[[nodiscard]] Term normalise(Store& store, Term term, const Reduction& reduction, Effort& effort);

/// The fuel with which a DirectEvaluator may run ahead of `normalise`, if it may. That is so little
/// that the engines would have found the same normal form within the limits on steps and on
/// memory (0 for none), so no result depends on whether it was tried.
[[nodiscard]] std::optional<DirectEvaluator::Fuel> direct_fuel(const Reduction& reduction,
                                                               std::uint64_t max_memory);

/// Likewise for a described term, should its rules be just beta and eta.
[[nodiscard]] std::optional<DirectEvaluator::Fuel> described_fuel(const Reduction& reduction,
                                                                  std::uint64_t max_memory);

/// The beta normal form, if a moment's work finds it.
[[nodiscard]] std::optional<Term> quick_normal_form(Store& store, Term term);

} // namespace codb
