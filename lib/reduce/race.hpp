#pragma once

#include "base/turns.hpp"
#include "reduce/hereditary/engine.hpp"
#include "reduce/hereditary/iteration_rival.hpp"
#include "reduce/lazy/engine.hpp"
#include "reduce/reduction.hpp"

namespace codb {

/// Finds a beta normal form by the strategy `lazy` or `auto`. The lazy engine does most of the
/// work. Between its turns a little goes to its *rivals*: the provers that the term loops, and
/// under `auto` the two hereditary engines, which are far faster where the normal form has much
/// sharing, and where a function is iterated. Each engine has the step limit to itself.
class Race {
public:
  /// `effort` is filled in when this is destroyed.
  Race(Store& store, Term term, const Reduction& reduction, Effort& effort);
  Race(const Race&) = delete;
  Race& operator=(const Race&) = delete;
  ~Race();

  /// Gives the lazy engine about `work` more, and returns the normal form once any engine has it.
  /// Throws Failure, and is then over.
  [[nodiscard]] std::optional<Term> advance(Work work);

private:
  class LoopProvers;

  [[nodiscard]] std::optional<Term> take_turns(Work work);
  [[nodiscard]] std::optional<Term> take_turn(Work turn);
  [[nodiscard]] std::size_t bytes_held() const;
  [[nodiscard]] bool rivals_hold_too_much() const;
  void prove_loop(Work work, Work more_for_unfolding = 0);
  [[nodiscard]] std::optional<Term> run_hereditary(Work work);
  [[nodiscard]] std::optional<Term> credit_iteration(std::optional<Term> result);

  Store& store_;
  Term term_;
  Effort& effort_;
  std::uint64_t max_steps_;
  Turns turns_;
  Budget lazy_steps_;
  Budget hereditary_steps_;
  std::size_t held_before_ = memory::in_use();
  std::optional<lazy::Engine> lazy_;
  Entrant<HereditaryEngine> hereditary_;
  IterationRival iteration_;
  Entrant<LoopProvers> provers_;
  Work lazy_work_ = 0;
  Work hereditary_work_ = 0;
  std::size_t rival_nodes_ = 0; ///< that the rivals have added to the store
};

/// Runs a Race to its end.
[[nodiscard]] Term race(Store& store, Term term, const Reduction& reduction, Effort& effort);

} // namespace codb
