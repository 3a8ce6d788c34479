#include "reduce/race.hpp"

#include "reduce/head/endless_prover.hpp"
#include "reduce/hereditary/engine.hpp"
#include "reduce/lazy/engine.hpp"
#include "reduce/stepwise/beta_eta.hpp"

#include <memory>

namespace codb {
namespace {

constexpr Work first_turn = 1U << 15U;
constexpr Work longest_turn = 1U << 26U;
constexpr Work early_work = 1U << 20U;

/// A unit of a rival's work takes some 40 times as long as one of the lazy engine's. So it gets
/// about a third of the first milliseconds, and a few percent from then on.
Work rival_share(Work lazy_work) {
  return std::min(lazy_work, early_work) / 128 + lazy_work / 8192;
}

} // namespace

/// Looks for a term that normal order comes back to. That strategy finds any normal form there is,
/// so such a term has none.
class LoopProver {
public:
  LoopProver(Store& store, Term term)
      : store_(store), beta_(store), stepper_(store, beta_, Order{}, term) {}

  /// Throws the proof.
  void advance_to(Work total) {
    while (stepper_.work_done() < total && stepper_.find_redex() && can_afford_step(total)) {
      stepper_.contract();
    }
  }

private:
  /// A step cannot pause, so one through a vast function waits until enough has been earned.
  [[nodiscard]] bool can_afford_step(Work total) const {
    const Work nodes =
        std::min(store_.tree_size(store_.left(stepper_.redex().node)), store_.size());
    return nodes <= first_turn + total * 16;
  }

  const Store& store_;
  Beta beta_;
  Stepper stepper_;
};

class Race::Runners {
public:
  Runners(Store& store, Term term, const Reduction& reduction, Effort& effort)
      : store_(store), term_(term), effort_(effort), lazy_steps_({.steps = reduction.max_steps}),
        hereditary_steps_({.steps = reduction.max_steps}),
        hereditary_is_in_(reduction.strategy == Strategy::automatic) {
    effort = {Strategy::lazy, 0};
  }
  Runners(const Runners&) = delete;
  Runners& operator=(const Runners&) = delete;
  ~Runners() {
    effort_.steps = (effort_.engine == Strategy::lazy ? lazy_steps_ : hereditary_steps_).steps();
  }

  std::optional<Term> take_turn(Work turn) {
    try {
      return run_all(turn);
    } catch (const Failure& failure) {
      if (failure.status() != Status::limit) throw;
      // With the lazy engine's memory free, the others may yet do better than "no result".
      lazy_.reset();
      check_budget();
      const Work last_turn = rival_share(std::max(lazy_work_, early_work));
      prove_loop(last_turn);
      if (const auto result = run_hereditary(last_turn * 64)) return result;
      throw;
    }
  }

private:
  std::optional<Term> run_all(Work turn) {
    if (!lazy_) lazy_.emplace(store_, term_, lazy_steps_);
    const std::uint32_t nodes_at_start = store_.size();
    const std::uint64_t built_at_start = lazy_->applications_built();
    const std::uint64_t read_at_start = lazy_->values_read();
    if (const auto result = lazy_->advance(turn)) return result;
    // Building many applications that make few new nodes is the sign of a normal form with much
    // sharing, which is where the hereditary engine wins.
    const std::uint64_t built = lazy_->applications_built() - built_at_start;
    const bool is_repeating = built / 8 > store_.size() - nodes_at_start;
    const Work share = rival_share(lazy_work_ + turn) - rival_share(lazy_work_);
    lazy_work_ += turn;
    const std::size_t held = std::max(memory::in_use(), held_before_) - held_before_;
    if (rival_bytes() > rival_allowance(held)) return std::nullopt;

    const std::uint32_t nodes_before = store_.size();
    // A result that keeps growing is the sign of one that has no end.
    prove_loop(share / 2, (lazy_->values_read() - read_at_start) / 128);
    if (const auto result = run_hereditary(share + (is_repeating ? built : 0))) return result;
    rival_nodes_ += store_.size() - nodes_before;
    return std::nullopt;
  }

  /// The store frees nothing, so the rivals wait while their nodes would dominate memory.
  [[nodiscard]] std::size_t rival_bytes() const {
    constexpr std::size_t per_node_with_tables = 64;
    return rival_nodes_ * per_node_with_tables;
  }
  [[nodiscard]] std::size_t rival_allowance(std::size_t all_bytes) const {
    return all_bytes / 2 + (std::size_t{1} << 20U) + lazy_work_ / 512;
  }

  void prove_loop(Work work, Work more_for_unfolding = 0) {
    if (!prover_is_in_) return;
    prover_work_ += work;
    try {
      if (!prover_) prover_ = std::make_unique<LoopProver>(store_, term_);
      prover_->advance_to(prover_work_);
      if (!endless_) endless_ = std::make_unique<EndlessProver>(store_, term_);
      endless_->advance_to(endless_work_ += work + more_for_unfolding);
    } catch (const OutOfMemory&) {
      prover_.reset();
      endless_.reset();
      prover_is_in_ = false;
    }
  }

  std::optional<Term> run_hereditary(Work work) {
    if (!hereditary_is_in_) return std::nullopt;
    try {
      if (!hereditary_) {
        hereditary_ = std::make_unique<HereditaryEngine>(store_, term_, hereditary_steps_);
      }
      const auto result = hereditary_->advance_to(hereditary_work_ += work);
      if (result) effort_.engine = Strategy::hereditary;
      return result;
    } catch (const Failure&) {
      // An eager engine's loop or limit proves nothing about the term.
      hereditary_.reset();
      hereditary_is_in_ = false;
      check_budget();
      return std::nullopt;
    }
  }

  Store& store_;
  Term term_;
  Effort& effort_;
  Budget lazy_steps_;
  Budget hereditary_steps_;
  std::size_t held_before_ = memory::in_use();
  std::optional<lazy::Engine> lazy_;
  std::unique_ptr<HereditaryEngine> hereditary_;
  std::unique_ptr<LoopProver> prover_;
  std::unique_ptr<EndlessProver> endless_;
  bool hereditary_is_in_;
  bool prover_is_in_ = true;
  Work lazy_work_ = 0;
  Work prover_work_ = 0;
  Work endless_work_ = 0;
  Work hereditary_work_ = 0;
  std::size_t rival_nodes_ = 0;
};

Race::Race(Store& store, Term term, const Reduction& reduction, Effort& effort)
    : runners_(std::make_unique<Runners>(store, term, reduction, effort)) {}

Race::~Race() = default;

std::optional<Term> Race::take_turn(Work turn) { return runners_->take_turn(turn); }

Term race(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  effort = {Strategy::lazy, 0};
  if (!store.has_beta_redex(term.node)) return term;
  Race race(store, term, reduction, effort);
  for (Work turn = first_turn;; turn = std::min(turn * 2, longest_turn)) {
    if (const auto result = race.take_turn(turn)) return *result;
  }
}

} // namespace codb
