#include "reduce/compiled/rewrite.hpp"

#include "reduce/compiled/as_lambda.hpp"
#include "reduce/compiled/engine.hpp"
#include "reduce/compiled/kept_code.hpp"
#include "reduce/stepwise/rules.hpp"

namespace codb::compiled {
namespace {

constexpr Work first_rewriting_turn = 1U << 19U;
constexpr Work longest_rewriting_turn = 1U << 26U;

bool has_binders(const Rule& rule) {
  return std::ranges::count(rule.sides.steps, DeBruijn::Op::abstract, &DeBruijn::Step::op) > 0;
}

/// The stepper, in turns.
class Specification {
public:
  Specification(Store& store, Term term, const Reduction& reduction, bool is_eager)
      : steps_({.steps = reduction.max_steps}), rules_(store, *reduction.rules, &steps_),
        stepper_(store, rules_, {.outermost = !is_eager}, term) {}

  /// Throws Failure, but at a limit it only drops out.
  std::optional<Term> advance_to(Work total) {
    try {
      while (!has_dropped_out_ && stepper_.work_done() < total) {
        const Search search = stepper_.find_redex(total);
        if (search == Search::none) return stepper_.whole_term();
        if (search == Search::paused) break;
        steps_.add_steps(1);
        stepper_.contract();
      }
    } catch (const Failure& failure) {
      check_budget();
      if (failure.status() != Status::limit) throw;
      has_dropped_out_ = true;
    }
    return std::nullopt;
  }
  [[nodiscard]] std::uint64_t steps() const { return steps_.steps(); }

private:
  Budget steps_;
  Rules rules_;
  Stepper stepper_;
  bool has_dropped_out_ = false;
};

/// Gives the machine's failure in place of a result, unless the strategy is `lazy`.
std::variant<Term, Failure> run_machine(Store& store, Term term, const Reduction& reduction,
                                        Effort& effort) {
  const bool is_eager = reduction.strategy == Strategy::applicative;
  effort = {is_eager ? Strategy::applicative : Strategy::lazy, 0};
  if (KeptCode* const kept = reduction.kept_code) {
    if (const auto result = kept->try_on(store, term, reduction, first_rewriting_turn, effort))
      return *result;
  }
  Budget steps{{.steps = reduction.max_steps}};
  Engine engine(store, term, *reduction.rules, is_eager ? Entry::eager : Entry::lazy, steps);
  std::optional<Specification> stepper;
  Work stepper_work = 0;
  for (Work turn = first_rewriting_turn;; turn = std::min(turn * 2, longest_rewriting_turn)) {
    try {
      const std::optional<Term> result = engine.advance(turn);
      effort.steps = steps.steps();
      if (result) return *result;
    } catch (const Failure& failure) {
      effort.steps = steps.steps();
      if (reduction.strategy == Strategy::lazy) throw;
      return failure;
    }
    if (reduction.strategy == Strategy::lazy) continue;
    if (!stepper) stepper.emplace(store, term, reduction, is_eager);
    // A unit of its work takes some 40 times as long. Where patterns look under binders, the
    // machine may be evaluating far more than the stepper would.
    stepper_work += engine.has_looked_under_binders() ? turn / 32 : 2000 + turn / 8192;
    if (const std::optional<Term> result = stepper->advance_to(stepper_work)) {
      effort = {is_eager ? Strategy::applicative : Strategy::normal, stepper->steps()};
      return *result;
    }
  }
}

} // namespace

bool serves(const Reduction& reduction) {
  switch (reduction.strategy) {
  case Strategy::lazy: return true;
  case Strategy::automatic: return reduction.has_unique_normal_forms;
  // The stepper normalises a body before it is instantiated, and the machine afterwards.
  case Strategy::applicative:
    return reduction.has_unique_normal_forms || std::ranges::none_of(*reduction.rules, has_binders);
  default: return false;
  }
}

Term rewrite(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  if (reduction.strategy != Strategy::applicative) {
    if (const auto result = normalise_as_lambda(store, term, reduction, effort)) return *result;
  }
  const std::variant<Term, Failure> outcome = run_machine(store, term, reduction, effort);
  if (const Term* result = std::get_if<Term>(&outcome)) return *result;
  check_budget();
  const auto& first = std::get<Failure>(outcome);
  const bool takes_same_steps = reduction.strategy == Strategy::applicative &&
                                std::ranges::none_of(*reduction.rules, has_binders);
  if (takes_same_steps && first.status() == Status::error) throw Failure(first);
  try {
    return reduce_in_steps(store, term, reduction, effort, {});
  } catch (const Failure& failure) {
    if (failure.status() == Status::limit && first.status() == Status::error) throw Failure(first);
    throw;
  }
}

} // namespace codb::compiled
