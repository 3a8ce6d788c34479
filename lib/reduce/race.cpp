#include "reduce/race.hpp"

#include "reduce/head/endless_prover.hpp"
#include "reduce/stepwise/beta_eta.hpp"
#include "reduce/stepwise/stepper.hpp"

namespace codb {
namespace {

constexpr Turns lazy_turns(1U << 15U, 1U << 26U);
constexpr Work early_work = 1U << 20U;

/// A unit of a rival's work takes some 40 times as long as one of the lazy engine's. So it gets
/// about a third of the first milliseconds, and a few percent from then on.
Work rival_share(Work lazy_work) {
  return std::min(lazy_work, early_work) / 128 + lazy_work / 8192;
}

} // namespace

/// Two searches for a proof that the term has no normal form. The stepper looks for a term that
/// normal order comes back to, since that strategy finds any normal form there is. The
/// EndlessProver also sees through terms that grow.
class Race::LoopProvers {
public:
  LoopProvers(Store& store, Term term)
      : store_(store), term_(term), beta_(store), stepper_(store, beta_, Order{}, term) {}

  /// Throws the proof, as a Failure.
  void advance(Work work, Work more_for_unfolding) {
    stepper_work_ += work;
    while (stepper_.work_done() < stepper_work_ && stepper_.find_redex() && can_afford_step()) {
      stepper_.contract();
    }
    if (!endless_) endless_.emplace(store_, term_);
    endless_->advance_to(endless_work_ += work + more_for_unfolding);
  }

private:
  /// A step cannot pause, so one through a vast function waits until it has been given enough work.
  [[nodiscard]] bool can_afford_step() const {
    const Work nodes =
        std::min(store_.tree_size(store_.left(stepper_.redex().node)), store_.size());
    return nodes <= lazy_turns.length() + stepper_work_ * 16;
  }

  Store& store_;
  Term term_;
  Beta beta_;
  Stepper stepper_;
  std::optional<EndlessProver> endless_;
  Work stepper_work_ = 0;
  Work endless_work_ = 0;
};

Race::Race(Store& store, Term term, const Reduction& reduction, Effort& effort)
    : store_(store), term_(term), effort_(effort), max_steps_(reduction.max_steps),
      turns_(lazy_turns), lazy_steps_({.steps = max_steps_}),
      hereditary_steps_({.steps = max_steps_}), iteration_(store, term, reduction) {
  effort = {Strategy::lazy, 0};
  if (reduction.strategy == Strategy::automatic) return;
  hereditary_.drop_out();
  iteration_.drop_out();
}

Race::~Race() {
  if (effort_.engine == Strategy::lazy) effort_.steps = lazy_steps_.steps();
}

std::optional<Term> Race::advance(Work work) {
  while (true) {
    try {
      return take_turns(work);
    } catch (const Failure& failure) {
      if (failure.status() != Status::limit) throw;
      const bool was_crowded =
          failure.reason() == Reason::memory_limit && iteration_.bytes_held() > bytes_held() / 16;
      // With the lazy engine's memory free, the rivals may yet do better than "no result".
      lazy_.reset();
      check_budget();
      if (const auto result = credit_iteration(iteration_.take_last_turn())) return result;
      if (was_crowded) {
        // And with the rival's memory free, the lazy engine may do better from the start.
        lazy_steps_ = Budget({.steps = max_steps_});
        continue;
      }
      const Work last_turn = rival_share(std::max(lazy_work_, early_work));
      prove_loop(last_turn);
      if (const auto result = run_hereditary(last_turn * 64)) return result;
      throw;
    }
  }
}

std::optional<Term> Race::take_turns(Work work) {
  for (; work > 0; turns_.next()) {
    const Work turn = std::min(turns_.length(), work);
    if (const auto result = take_turn(turn)) return result;
    work -= turn;
  }
  return std::nullopt;
}

std::optional<Term> Race::take_turn(Work turn) {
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
  if (const auto result = credit_iteration(iteration_.take_turn(lazy_work_))) return result;
  if (rivals_hold_too_much()) return std::nullopt;

  const std::uint32_t nodes_before = store_.size();
  // A result that keeps growing is the sign of one that has no end.
  prove_loop(share / 2, (lazy_->values_read() - read_at_start) / 128);
  if (const auto result = run_hereditary(share + (is_repeating ? built : 0))) return result;
  rival_nodes_ += store_.size() - nodes_before;
  return std::nullopt;
}

std::size_t Race::bytes_held() const {
  return std::max(memory::in_use(), held_before_) - held_before_;
}

/// A race frees no nodes, so the rivals wait while their nodes would dominate memory.
bool Race::rivals_hold_too_much() const {
  constexpr std::size_t bytes_per_node_with_tables = 64;
  const std::size_t held = bytes_held();
  return std::uint64_t{rival_nodes_} * bytes_per_node_with_tables >
         held / 2 + (std::size_t{1} << 20U) + lazy_work_ / 512;
}

void Race::prove_loop(Work work, Work more_for_unfolding) {
  provers_.take_turn([&] { provers_.started(store_, term_).advance(work, more_for_unfolding); },
                     [](const Failure& failure) {
                       if (failure.reason() != Reason::memory_limit) throw;
                     });
}

/// Its failures are ignored, since an eager engine's loop or limit proves nothing about the term.
std::optional<Term> Race::run_hereditary(Work work) {
  std::optional<Term> result;
  hereditary_.take_turn([&] {
    hereditary_work_ += work;
    result = hereditary_.started(store_, term_, hereditary_steps_).advance_to(hereditary_work_);
  });
  if (result) effort_ = {Strategy::hereditary, hereditary_steps_.steps()};
  return result;
}

std::optional<Term> Race::credit_iteration(std::optional<Term> result) {
  if (result) effort_ = {Strategy::hereditary, iteration_.steps()};
  return result;
}

Term race(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  effort = {Strategy::lazy, 0};
  if (!store.has_beta_redex(term.node)) return term;
  return Race(store, term, reduction, effort).advance(unlimited_work).value();
}

} // namespace codb
