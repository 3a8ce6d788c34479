#include "reduce/stepwise/strategies.hpp"

#include "reduce/head/endless_prover.hpp"
#include "reduce/stepwise/beta_eta.hpp"
#include "reduce/stepwise/let_chains.hpp"
#include "reduce/stepwise/rules.hpp"

namespace codb {
namespace {

Term step_to_end(Stepper stepper, const Calculus& calculus, Budget& steps,
                 const StepObserver& observe) {
  while (stepper.find_redex()) {
    if (observe) observe(stepper, calculus.matched_rule());
    steps.add_steps(1);
    stepper.contract();
  }
  return stepper.whole_term();
}

/// At a limit it looks for a proof that there is no normal form, since a higher limit would then be
/// no cure.
Term beta_steps(Store& store, Beta& beta, Term term, Strategy strategy, Budget& steps,
                const StepObserver& observe) {
  try {
    return step_to_end(Stepper(store, beta, order_of(strategy), term), beta, steps, observe);
  } catch (const Failure& failure) {
    if (failure.status() != Status::limit || !reaches_normal_form(strategy)) throw;
    check_budget();
    refuse_if_endless(store, term);
    throw;
  }
}

} // namespace

Term reduce_in_steps(Store& store, Term term, const Reduction& reduction, Effort& effort,
                     const StepObserver& observe) {
  const Strategy strategy = is_stepwise(reduction.strategy) ? reduction.strategy : Strategy::normal;
  ReportedSteps steps(strategy, reduction, effort);
  if (reduction.rules) {
    Rules rules(store, *reduction.rules, &steps);
    if (observe) rules.keep_full_reach();
    return step_to_end(Stepper(store, rules, order_of(strategy), term), rules, steps, observe);
  }
  Beta beta(store);
  term = beta_steps(store, beta, term, strategy, steps, observe);
  if (!reduction.eta) return term;
  Eta eta(store);
  return step_to_end(Stepper(store, eta, Order{}, term), eta, steps, observe);
}

Term beta_in_steps(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  constexpr std::uint64_t steps_before_loop_check = 2000;
  const Strategy strategy = reduction.strategy;
  ReportedSteps steps(strategy, reduction, effort);
  std::uint64_t taken = 0;
  const StepObserver check_for_loop = [&](const Stepper&, std::string_view) {
    if (++taken == steps_before_loop_check) refuse_if_endless(store, term);
  };
  const auto run = [&](Beta&& beta) {
    return beta_steps(store, beta, term, strategy, steps,
                      reaches_normal_form(strategy) ? check_for_loop : StepObserver());
  };
  return strategy == Strategy::applicative ? run(LetChainBeta(store)) : run(Beta(store));
}

} // namespace codb
