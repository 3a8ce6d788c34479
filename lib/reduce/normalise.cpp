#include "reduce/normalise.hpp"

#include "reduce/boehm_tree.hpp"
#include "reduce/compiled/rewrite.hpp"
#include "reduce/head/endless_prover.hpp"
#include "reduce/hereditary/engine.hpp"
#include "reduce/race.hpp"
#include "reduce/stepwise/beta_eta.hpp"
#include "reduce/stepwise/let_chains.hpp"
#include "reduce/stepwise/rules.hpp"
#include "reduce/strategy_order.hpp"

namespace codb {
namespace {

bool is_stepwise(Strategy strategy) { return strategy >= Strategy::normal; }

/// A step counter that leaves its total in an Effort, however the work ends.
class ReportedSteps : public Budget {
public:
  ReportedSteps(std::uint64_t limit, Effort& effort) : Budget({.steps = limit}), effort_(effort) {}
  ReportedSteps(const ReportedSteps&) = delete;
  ReportedSteps& operator=(const ReportedSteps&) = delete;
  ~ReportedSteps() { effort_.steps = steps(); }

private:
  Effort& effort_;
};

/// A term that has taken this many steps is worth a look for a proof that it has no normal form.
constexpr std::uint64_t steps_before_doubt = 2000;
constexpr Work work_on_doubt = 20'000;

Term step_to_end(Stepper stepper, const Calculus& calculus, Budget& steps,
                 const StepObserver& observe) {
  while (stepper.find_redex()) {
    if (observe) observe(stepper, calculus.matched_rule());
    steps.add_steps(1);
    stepper.contract();
  }
  return stepper.whole_term();
}

/// A higher limit is no cure for a term that has no normal form.
Term beta_steps(Store& store, Beta& beta, Term term, Strategy strategy, Budget& steps,
                const StepObserver& observe) {
  try {
    return step_to_end(Stepper(store, beta, order_of(strategy), term), beta, steps, observe);
  } catch (const Failure& failure) {
    if (failure.status() != Status::limit || !reaches_normal_form(strategy)) throw;
    check_budget();
    refuse_if_endless(store, term, work_on_doubt);
    throw;
  }
}

Term unwatched_beta_steps(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  const Strategy strategy = effort.engine = reduction.strategy;
  ReportedSteps steps(reduction.max_steps, effort);
  std::uint64_t taken = 0;
  const StepObserver doubt = [&](const Stepper&, std::string_view) {
    if (++taken == steps_before_doubt) refuse_if_endless(store, term, work_on_doubt);
  };
  const auto run = [&](Beta&& beta) {
    return beta_steps(store, beta, term, strategy, steps,
                      reaches_normal_form(strategy) ? doubt : StepObserver());
  };
  return strategy == Strategy::applicative ? run(LetChainBeta(store)) : run(Beta(store));
}

Term beta_normal_form(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  if (is_stepwise(reduction.strategy)) return unwatched_beta_steps(store, term, reduction, effort);
  if (reduction.strategy != Strategy::hereditary) return race(store, term, reduction, effort);
  effort.engine = Strategy::hereditary;
  ReportedSteps steps(reduction.max_steps, effort);
  HereditaryEngine engine(store, term, steps);
  if (const auto result = engine.advance_to(work_on_doubt * 8)) return *result;
  refuse_if_endless(store, term, work_on_doubt);
  return engine.advance_to(unlimited_work).value();
}

} // namespace

Term normalise(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  if (reduction.rules && compiled::serves(reduction)) {
    return compiled::rewrite(store, term, reduction, effort);
  }
  if (reduction.rules) return reduce_in_steps(store, term, reduction, effort, {});
  if (reduction.depth) {
    effort.engine = Strategy::lazy;
    ReportedSteps steps(reduction.max_steps, effort);
    return boehm_tree(store, term, *reduction.depth, steps);
  }
  Reduction beta_only = reduction;
  beta_only.eta = false;
  const Term normal = beta_normal_form(store, term, beta_only, effort);
  return reduction.eta ? eta_normal_form(store, normal) : normal;
}

std::optional<Term> quick_normal_form(Store& store, Term term) {
  constexpr Work patience = 5000;
  try {
    Budget steps;
    return HereditaryEngine(store, term, steps).advance_to(patience);
  } catch (const Failure& failure) {
    if (failure.status() != Status::loops) throw;
    return std::nullopt;
  }
}

Term reduce_in_steps(Store& store, Term term, const Reduction& reduction, Effort& effort,
                     const StepObserver& observe) {
  effort.engine = is_stepwise(reduction.strategy) ? reduction.strategy : Strategy::normal;
  const Order order = order_of(effort.engine);
  ReportedSteps steps(reduction.max_steps, effort);
  if (reduction.rules) {
    Rules rules(store, *reduction.rules, &steps);
    if (observe) rules.keep_full_reach();
    return step_to_end(Stepper(store, rules, order, term), rules, steps, observe);
  }
  Beta beta(store);
  term = beta_steps(store, beta, term, effort.engine, steps, observe);
  if (!reduction.eta) return term;
  Eta eta(store);
  return step_to_end(Stepper(store, eta, Order{}, term), eta, steps, observe);
}

} // namespace codb
