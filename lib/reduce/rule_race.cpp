#include "reduce/rule_race.hpp"

#include "base/turns.hpp"
#include "reduce/compiled/engine.hpp"
#include "reduce/stepwise/rules.hpp"
#include "reduce/stepwise/strategies.hpp"

namespace codb {
namespace {

/// A stepper for rules that can pause between turns.
class RivalStepper {
public:
  RivalStepper(Store& store, Term term, const Reduction& reduction)
      : steps_({.steps = reduction.max_steps}), rules_(store, *reduction.rules, &steps_),
        stepper_(store, rules_, order_of(reduction.strategy), term) {}

  [[nodiscard]] std::optional<Term> advance(Work work) {
    for (allowed_ += work; stepper_.work_done() < allowed_;) {
      const Search search = stepper_.find_redex(allowed_);
      if (search == Search::none) return stepper_.whole_term();
      if (search == Search::paused) break;
      steps_.add_steps(1);
      stepper_.contract();
    }
    return std::nullopt;
  }
  [[nodiscard]] std::uint64_t steps() const { return steps_.steps(); }

private:
  Budget steps_;
  Rules rules_;
  Stepper stepper_;
  Work allowed_ = 0;
};

/// Gives the machine's failure in place of a result, unless the strategy is `lazy`.
std::variant<Term, Failure> race_machine_and_stepper(Store& store, Term term,
                                                     const Reduction& reduction, Effort& effort) {
  const bool is_eager = reduction.strategy == Strategy::applicative;
  effort = {is_eager ? Strategy::applicative : Strategy::lazy, 0};
  Budget steps({.steps = reduction.max_steps});
  compiled::Engine machine(store, term, *reduction.rules,
                           is_eager ? compiled::Evaluation::eager : compiled::Evaluation::lazy,
                           steps);
  Entrant<RivalStepper> stepper;
  if (reduction.strategy == Strategy::lazy) stepper.drop_out();
  std::optional<Term> result;
  for (Turns turns(1U << 19U, 1U << 26U); !result; turns.next()) {
    try {
      result = machine.advance(turns.length());
      effort.steps = steps.steps();
      if (result) return *result;
    } catch (const Failure& failure) {
      effort.steps = steps.steps();
      if (reduction.strategy == Strategy::lazy) throw;
      return failure;
    }
    // A unit of the stepper's work takes some 40 times as long. Where patterns look under binders,
    // the machine may be evaluating far more than the stepper would.
    const Work share =
        machine.has_looked_under_binders() ? turns.length() / 32 : 2000 + turns.length() / 8192;
    stepper.take_turn([&] { result = stepper.started(store, term, reduction).advance(share); },
                      [](const Failure& failure) {
                        if (failure.status() != Status::limit) throw;
                      });
  }
  effort = {is_eager ? Strategy::applicative : Strategy::normal, stepper->steps()};
  return *result;
}

} // namespace

bool have_binders(std::span<const Rule> rules) {
  return std::ranges::any_of(rules, [](const Rule& rule) {
    return std::ranges::count(rule.sides.steps, DeBruijn::Op::abstract, &DeBruijn::Step::op) > 0;
  });
}

Term rule_race(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  const auto outcome = race_machine_and_stepper(store, term, reduction, effort);
  if (const Term* result = std::get_if<Term>(&outcome)) return *result;
  check_budget();
  const auto& first = std::get<Failure>(outcome);
  // An error, such as a division by zero, may lie on a path that the stepper never takes.
  const bool takes_same_steps =
      reduction.strategy == Strategy::applicative && !have_binders(*reduction.rules);
  if (takes_same_steps && first.status() == Status::error) throw Failure(first);
  try {
    return reduce_in_steps(store, term, reduction, effort, {});
  } catch (const Failure& failure) {
    if (failure.status() == Status::limit && first.status() == Status::error) throw Failure(first);
    throw;
  }
}

} // namespace codb
