#pragma once

#include "reduce/reduction.hpp"
#include "reduce/stepwise/stepper.hpp"

#include <functional>
#include <string_view>

// Runs the stepper to the end, by a strategy. One that is not `is_stepwise` means `normal` here.
namespace codb {

[[nodiscard]] constexpr Order order_of(Strategy strategy) {
  switch (strategy) {
  case Strategy::applicative: return {.outermost = false};
  case Strategy::head: return {.beyond_first_argument = false};
  case Strategy::name: return {.under_binders = false, .beyond_first_argument = false};
  case Strategy::value: return {.outermost = false, .under_binders = false};
  default: return {};
  }
}

/// Is shown each redex, before it is contracted, with the name of its rule.
using StepObserver = std::function<void(const Stepper&, std::string_view rule)>;

/// Takes the rules' steps, or else beta steps and then any eta steps. `observe` may be empty.
/// Throws Failure at a limit, or where the term is proved to loop.
///
/// Nodes that it makes and no longer needs are freed as it goes. But an observer may keep any, so
/// then that is done only if there is a `forget_nodes`, by which it is told to let go of them all.
[[nodiscard]] Term reduce_in_steps(Store& store, Term term, const Reduction& reduction,
                                   Effort& effort, const StepObserver& observe,
                                   const std::function<void()>& forget_nodes = {});

/// The rules' steps, but a long run stops now and then for the reduction's `proves_confluence`. It
/// gives nothing once that succeeds, so that a faster engine can take over.
[[nodiscard]] std::optional<Term>
rewrite_unless_confluent(Store& store, Term term, const Reduction& reduction, Effort& effort);

/// Beta steps alone. Since nobody sees the terms on the way, it may take several steps at once,
/// and stop early if it can prove that they would never end.
[[nodiscard]] Term beta_in_steps(Store& store, Term term, const Reduction& reduction,
                                 Effort& effort);

} // namespace codb
