#pragma once

#include "reduce/reduction.hpp"
#include "term/term.hpp"

namespace codb {

/// Whether any of the rules binds a variable, on either side or in a condition.
[[nodiscard]] bool have_binders(std::span<const Rule> rules);

/// The normal form by compiled rules, on the lazy machine. Except under `lazy`, it is the stepper
/// that defines the result. So the stepper gets a little of the work, in case it finishes first or
/// proves a loop, and it runs alone if the machine fails.
[[nodiscard]] Term rule_race(Store& store, Term term, const Reduction& reduction, Effort& effort);

} // namespace codb
