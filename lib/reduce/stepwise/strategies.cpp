#include "reduce/stepwise/strategies.hpp"

#include "reduce/head/endless_prover.hpp"
#include "reduce/stepwise/beta_eta.hpp"
#include "reduce/stepwise/let_chains.hpp"
#include "reduce/stepwise/rules.hpp"

namespace codb {
namespace {

/// Who is told of each step, and of each garbage collection. Either may be empty.
struct Audience {
  const StepObserver& observe;
  const std::function<void()>& forget_nodes;
};

Term step_to_end(Store& store, Calculus& calculus, Order order, Term term, Budget& steps,
                 Audience audience) {
  constexpr std::size_t bytes_before_collecting = std::size_t{4} << 20U;
  Stepper stepper(store, calculus, order, term);
  Collector collector(store, bytes_before_collecting);
  const auto show_roots = [&](Compaction& compaction) { stepper.show_roots(compaction); };
  const bool may_collect = !audience.observe || audience.forget_nodes;
  while (stepper.find_redex()) {
    if (audience.observe) audience.observe(stepper, calculus.matched_rule());
    steps.add_steps(1);
    stepper.contract();
    if (may_collect && collector.is_due() && collector.collect(show_roots) && audience.forget_nodes)
      audience.forget_nodes();
  }
  return stepper.whole_term();
}

/// At a limit it looks for a proof that there is no normal form, since a higher limit would then be
/// no cure.
Term beta_steps(Store& store, Beta& beta, Term term, Strategy strategy, Budget& steps,
                Audience audience) {
  try {
    return step_to_end(store, beta, order_of(strategy), term, steps, audience);
  } catch (const Failure& failure) {
    if (failure.status() != Status::limit || !reaches_normal_form(strategy)) throw;
    check_budget();
    refuse_if_endless(store, term);
    throw;
  }
}

} // namespace

Term reduce_in_steps(Store& store, Term term, const Reduction& reduction, Effort& effort,
                     const StepObserver& observe, const std::function<void()>& forget_nodes) {
  const Audience audience{observe, forget_nodes};
  const Strategy strategy = is_stepwise(reduction.strategy) ? reduction.strategy : Strategy::normal;
  ReportedSteps steps(strategy, reduction, effort);
  if (reduction.rules) {
    Rules rules(store, *reduction.rules, &steps);
    if (observe) rules.keep_full_reach();
    return step_to_end(store, rules, order_of(strategy), term, steps, audience);
  }
  Beta beta(store);
  term = beta_steps(store, beta, term, strategy, steps, audience);
  if (!reduction.eta) return term;
  Eta eta(store);
  return step_to_end(store, eta, Order{}, term, steps, audience);
}

std::optional<Term> rewrite_unless_confluent(Store& store, Term term, const Reduction& reduction,
                                             Effort& effort) {
  if (reduction.proves_confluence == nullptr)
    return reduce_in_steps(store, term, reduction, effort, {});
  struct Proved : std::exception {};
  ReportedSteps steps(Strategy::normal, reduction, effort);
  // A proof gets a few percent of the time that the steps have taken, so a short run pays nothing.
  const StepObserver try_proof = [&](const Stepper&, std::string_view) {
    const std::uint64_t taken = steps.steps();
    const bool is_due = taken == 1U << 14U || taken == 1U << 17U || taken == 1U << 20U;
    if (is_due && (*reduction.proves_confluence)(taken)) throw Proved();
  };
  try {
    Rules rules(store, *reduction.rules, &steps);
    return step_to_end(store, rules, Order{}, term, steps, {try_proof, [] {}});
  } catch (const Proved&) {
    return std::nullopt;
  }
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
                      {reaches_normal_form(strategy) ? check_for_loop : StepObserver(), [] {}});
  };
  return strategy == Strategy::applicative ? run(LetChainBeta(store)) : run(Beta(store));
}

} // namespace codb
