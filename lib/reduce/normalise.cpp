#include "reduce/normalise.hpp"

#include "reduce/as_lambda.hpp"
#include "reduce/boehm_tree.hpp"
#include "reduce/compiled/code_cache.hpp"
#include "reduce/hereditary/engine.hpp"
#include "reduce/race.hpp"
#include "reduce/rule_race.hpp"
#include "reduce/stepwise/beta_eta.hpp"

// The one place that chooses among the engines, none of which calls back. A new engine gets a line
// in `by_beta` or `by_rules`, where the first that applies and gives a result wins.
namespace codb {
namespace {

Term by_beta(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  if (is_stepwise(reduction.strategy)) return beta_in_steps(store, term, reduction, effort);
  if (reduction.strategy == Strategy::hereditary)
    return hereditary_normal_form(store, term, reduction, effort);
  return race(store, term, reduction, effort);
}

/// For rules that are just beta and perhaps eta, under the user's own names.
std::optional<Term> by_lambda_engines(Store& store, Term term, const Reduction& reduction,
                                      Effort& effort) {
  if (reduction.strategy == Strategy::applicative) return std::nullopt;
  const std::optional<AsLambda> lambda = as_lambda(store, term, *reduction.rules);
  if (!lambda) return std::nullopt;
  try {
    const Term normal = by_beta(store, lambda->term, reduction, effort);
    return lambda->translate_back(store, lambda->has_eta ? eta_normal_form(store, normal) : normal);
  } catch (const Failure& failure) {
    if (failure.status() != Status::loops) throw;
    // Drops the advice to look at the Böhm tree, which a described term does not have.
    throw Failure(Reason::loops, failure.message().plain());
  }
}

/// Whether an engine other than the stepper is sure to give the result that the strategy defines.
bool may_bypass_stepper(const Reduction& reduction) {
  switch (reduction.strategy) {
  case Strategy::lazy: return true;
  case Strategy::automatic: return reduction.has_unique_normal_forms;
  // The stepper normalises a body before it is instantiated, and the machine afterwards.
  case Strategy::applicative:
    return reduction.has_unique_normal_forms || !have_binders(*reduction.rules);
  default: return false;
  }
}

Term by_rules(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  if (!may_bypass_stepper(reduction)) {
    const auto result = rewrite_unless_confluent(store, term, reduction, effort);
    return result ? *result : rule_race(store, term, reduction, effort);
  }
  if (const auto result = by_lambda_engines(store, term, reduction, effort)) return *result;
  if (compiled::CodeCache* const cache = reduction.code_cache) {
    if (const auto result = cache->try_on(store, term, reduction, effort)) return *result;
  }
  return rule_race(store, term, reduction, effort);
}

} // namespace

Term normalise(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  if (reduction.rules) return by_rules(store, term, reduction, effort);
  if (reduction.depth) {
    ReportedSteps steps(Strategy::lazy, reduction, effort);
    return boehm_tree(store, term, *reduction.depth, steps);
  }
  const Term normal = by_beta(store, term, reduction, effort);
  return reduction.eta ? eta_normal_form(store, normal) : normal;
}

std::optional<DirectEvaluator::Fuel> direct_fuel(const Reduction& reduction,
                                                 std::uint64_t max_memory) {
  constexpr std::uint64_t least_memory = std::uint64_t{64} << 20U;
  constexpr std::uint64_t most_bytes_per_step = 64;
  const bool is_lazy =
      reduction.strategy == Strategy::automatic || reduction.strategy == Strategy::lazy;
  if (!is_lazy || reduction.rules || reduction.depth) return std::nullopt;
  if (max_memory != 0 && max_memory < least_memory) return std::nullopt;
  DirectEvaluator::Fuel fuel;
  if (max_memory != 0) fuel.lazy_steps = max_memory / most_bytes_per_step;
  if (reduction.max_steps != 0) fuel.lazy_steps = std::min(fuel.lazy_steps, reduction.max_steps);
  return fuel;
}

std::optional<DirectEvaluator::Fuel> described_fuel(const Reduction& reduction,
                                                    std::uint64_t max_memory) {
  if (!may_bypass_stepper(reduction)) return std::nullopt;
  return direct_fuel({reduction.strategy, false, reduction.max_steps, std::nullopt}, max_memory);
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

} // namespace codb
