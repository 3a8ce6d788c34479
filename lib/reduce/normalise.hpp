#pragma once

#include "reduce/reduction.hpp"
#include "reduce/stepwise/strategies.hpp"

// The way in to the engines: `normalise` for a result, and `reduce_in_steps` to watch each step.
namespace codb {

/// Reduces `term` by the engines that suit `reduction`. Throws Failure at a limit, or where the
/// term is proved to loop.
[[nodiscard]] Term normalise(Store& store, Term term, const Reduction& reduction, Effort& effort);

/// The beta normal form, if a moment's work finds it.
[[nodiscard]] std::optional<Term> quick_normal_form(Store& store, Term term);

} // namespace codb
