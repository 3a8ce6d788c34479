#include "compare/contest.hpp"

#include "compare/node_prover.hpp"
#include "compare/route.hpp"
#include "compare/value_prover.hpp"
#include "reduce/boehm_tree.hpp"
#include "reduce/head/endless_prover.hpp"
#include "reduce/lazy/spines.hpp"
#include "reduce/race.hpp"
#include "reduce/stepwise/beta_eta.hpp"

namespace codb {
namespace {

// In the lazy machine's unit of work, of which it does some 500 million a second.
constexpr Work shortest_turn = 1U << 15U;
constexpr Work longest_round = 1U << 21U;
constexpr Work longest_building_turn = 1U << 19U;
/// Most terms have small normal forms, and then nothing else is even started.
constexpr Work head_start = 1U << 19U;
/// For a difference that is further left than one already found.
constexpr Work patience_for_leftmost = 1U << 29U;
/// For a common reduct, once it is known that no difference will show.
constexpr Work patience_for_reduct = 1U << 21U;

/// A unit of work on nodes takes some 50 times as long as the machine's. So they get most of the
/// first milliseconds, and about a tenth from then on.
Work node_share(Work round, Work so_far) { return round / (so_far < (1U << 24U) ? 64 : 512); }

/// Normalises one side and then the other, in turns.
class NormalForms {
public:
  NormalForms(Store& store, std::array<Term, 2> sides, const Reduction& reduction)
      : store_(store), sides_(sides), reduction_(reduction) {}

  /// True once it has both.
  bool take_turn(Work turn) {
    for (; done_ < sides_.size(); ++done_) {
      Term& side = sides_.at(done_);
      if (store_.has_beta_redex(side.node)) {
        const std::optional<Term> normal = run_race(turn);
        if (!normal) return false;
        side = *normal;
      }
      if (reduction_.eta) side = eta_normal_form(store_, side);
    }
    return true;
  }

  [[nodiscard]] const std::array<Term, 2>& sides() const { return sides_; }
  /// Frees the engines, and gives their efforts.
  [[nodiscard]] std::span<const Effort> stop() {
    race_.reset();
    return std::span(efforts_).first(std::min(done_ + 1, efforts_.size()));
  }

private:
  /// The second side starts with short turns too, since a race sees sharing only between them.
  std::optional<Term> run_race(Work work) {
    if (!race_) {
      race_.emplace(store_, sides_.at(done_), reduction_, efforts_.at(done_));
      turn_ = shortest_turn;
    }
    std::optional<Term> normal;
    for (; work > 0 && !normal; turn_ = std::min(turn_ * 2, longest_round)) {
      const Work turn = std::min(turn_, work);
      normal = race_->take_turn(turn);
      work -= turn;
    }
    if (normal) race_.reset();
    return normal;
  }

  Store& store_;
  std::array<Term, 2> sides_;
  const Reduction& reduction_;
  std::array<Effort, 2> efforts_{{{Strategy::lazy}, {Strategy::lazy}}};
  std::optional<Race> race_;
  Work turn_ = shortest_turn;
  std::size_t done_ = 0;
};

/// A prover, with the memory that it has taken. It drops out at a limit.
template <class Prover> struct Entrant {
  std::optional<Prover> prover;
  std::size_t bytes = 0;

  void drop() {
    prover.reset();
    bytes = 0;
  }
};

class Contest {
public:
  Contest(Store& store, Term left, Term right, const ComparisonRequest& question)
      : store_(store), sides_{left, right}, question_(question),
        value_steps_({.steps = question.reduction.max_steps}),
        node_steps_({.steps = question.reduction.max_steps}) {
    normal_forms_.prover.emplace(store, sides_, question.reduction);
  }

  Comparison run() {
    HintEraser hints(store_);
    const auto bare = [&](Term side) { return Term{hints.erase(side.node), side.thinning}; };
    if (bare(sides_[0]) == bare(sides_[1])) verdict_ = Finding::equal;
    if (!is_decided() || needs_details()) {
      for (Work given = 0; given < head_start && normal_forms_.prover;
           given += round_, next_round()) {
        if (try_normal_forms(round_)) return by_normal_forms();
      }
    }
    if (!is_decided()) {
      start_provers(bare(sides_[0]), bare(sides_[1]));
      if (decide()) return by_normal_forms();
    }
    if (!needs_details()) return {.are_equal = verdict_ == Finding::equal};
    return verdict_ == Finding::equal ? with_common_term() : with_difference();
  }

  void add_efforts(std::vector<Effort>& efforts) {
    if (normal_forms_.prover) note_efforts();
    if (has_normal_forms_ || !has_started_provers_) {
      efforts.insert(efforts.end(), efforts_.begin(), efforts_.end());
    } else {
      efforts.push_back({Strategy::lazy, value_steps_taken_ + value_steps_.steps()});
      efforts.push_back({Strategy::head, node_steps_.steps()});
    }
  }

private:
  [[nodiscard]] bool is_decided() const { return verdict_ != Finding::nothing_yet; }
  [[nodiscard]] bool needs_details() const {
    return verdict_ == Finding::equal ? question_.wants_common : question_.wants_difference;
  }
  [[nodiscard]] bool has_spines() const {
    return store_.has_spine(sides_[0].node) || store_.has_spine(sides_[1].node);
  }
  [[nodiscard]] Term without_spines(Term side) const {
    return has_spines() ? lazy::hide_spines(store_, side) : side;
  }

  void next_round() {
    work_ += round_;
    round_ = std::min(round_ * 2, longest_round);
  }

  /// Runs one turn of a prover. At a limit it drops out, and the others may yet do better.
  template <class Prover> void with(Entrant<Prover>& entrant, auto turn) {
    const std::size_t before = memory::in_use();
    try {
      turn();
      entrant.bytes = std::max(entrant.bytes + memory::in_use(), before) - before;
    } catch (const Failure& failure) {
      if constexpr (std::is_same_v<Prover, NormalForms>) note_efforts();
      entrant.prover.reset();
      check_budget();
      if (failure.status() == Status::loops) lacks_normal_form_ = true;
      else if (!limit_) limit_ = failure;
      has_lost_memory_ |= dynamic_cast<const OutOfMemory*>(&failure) != nullptr;
    }
  }

  void note_efforts() {
    const std::span<const Effort> efforts = normal_forms_.prover->stop();
    efforts_.assign(efforts.begin(), efforts.end());
  }

  /// What builds nodes waits while they would dominate memory, unless it is the last hope.
  template <class Prover> [[nodiscard]] bool may_run(const Entrant<Prover>& entrant) const {
    constexpr std::size_t at_first = std::size_t{6} << 20U;
    return entrant.prover &&
           (!values_.prover || entrant.bytes < at_first + values_.bytes / 2 + work_ / 2048);
  }

  bool try_normal_forms(Work turn) {
    with(normal_forms_, [&] { has_normal_forms_ = normal_forms_.prover->take_turn(turn); });
    return has_normal_forms_;
  }
  bool give_normal_forms_a_turn() {
    return may_run(normal_forms_) && try_normal_forms(std::min(round_, longest_building_turn));
  }

  Comparison by_normal_forms() {
    const auto [left, right] = normal_forms_.prover->sides();
    return compare_as_they_are(store_, left, right);
  }

  void start_provers(Term left, Term right) {
    has_started_provers_ = true;
    with(nodes_, [&] {
      nodes_.prover.emplace(store_, without_spines(left), without_spines(right), question_.equality,
                            node_steps_);
    });
    start_values(false);
  }

  void start_values(bool locates) {
    values_.drop();
    value_steps_taken_ +=
        std::exchange(value_steps_, Budget({.steps = question_.reduction.max_steps})).steps();
    with(values_, [&] {
      values_.prover.emplace(store_, without_spines(sides_[0]), without_spines(sides_[1]),
                             question_.equality, value_steps_, locates);
    });
  }

  /// True if it is the normal forms that decide.
  bool decide() {
    for (; !is_decided(); next_round()) {
      if (may_run(nodes_))
        with(nodes_, [&] { heed(nodes_.prover->advance(node_share(round_, work_))); });
      if (values_.prover && !is_decided()) {
        with(values_, [&] { heed(values_.prover->advance(round_)); });
      }
      if (!is_decided() && give_normal_forms_a_turn()) return true;
      if (is_decided()) break;
      if (same_trees_since_ || (!values_.prover && !normal_forms_.prover)) return finish_by_nodes();
    }
    return false;
  }

  void heed(Finding finding) {
    if (finding == Finding::equal || finding == Finding::different) verdict_ = finding;
    if (finding == Finding::stuck) lacks_normal_form_ = true;
    if (finding == Finding::same_trees && !same_trees_since_) same_trees_since_ = work_;
    if (finding == Finding::stuck || finding == Finding::same_trees) values_.prover.reset();
  }

  /// The prover by nodes is slow to reach a limit of its own, so it gets only one more spell.
  bool finish_by_nodes() {
    if (has_lost_memory_ && !lacks_normal_form_ && !same_trees_since_) {
      // Normal forms may have run out of memory only because the others held some.
      nodes_.drop();
      normal_forms_.prover.emplace(store_, sides_, question_.reduction);
      while (normal_forms_.prover) {
        if (try_normal_forms(longest_round)) return true;
      }
    }
    const Work end = limit_ ? work_ + patience_for_reduct * 8 : unlimited_work;
    for (; nodes_.prover && !is_decided() && work_ < end; next_round()) {
      with(nodes_, [&] { heed(nodes_.prover->advance(node_share(round_, 0))); });
      if (same_trees_since_ && work_ > *same_trees_since_ * 4 + patience_for_reduct) break;
    }
    if (is_decided()) return false;
    if (same_trees_since_) {
      throw Failure(Reason::loops, join("undecided: the sides have no normal form and the same "
                                        "Böhm tree, but no common reduct was found",
                                        Advice::compare_boehm_trees));
    }
    throw Failure(*limit_);
  }

  Comparison with_common_term() {
    values_.drop();
    for (const Work end = work_ + patience_for_reduct * 8; normal_forms_.prover && work_ < end;
         next_round()) {
      if (give_normal_forms_a_turn()) return by_normal_forms();
    }
    const Term start = lacks_normal_form_ ? sides_[0] : glimpse(store_, sides_[0]);
    return {.are_equal = true,
            .common = store_.shape(start.node) == Shape::unit ? sides_[0] : start};
  }

  /// The leftmost, as the normal forms would show it, unless those provably do not exist or the
  /// search to the left of a known difference takes too long.
  Comparison with_difference() {
    const bool follows_normal_forms = question_.equality != Equality::eta && !has_spines();
    const Work end = work_ * 3 + patience_for_leftmost / (follows_normal_forms ? 1 : 8);
    const bool nodes_know = nodes_.prover && nodes_.prover->advance(0) == Finding::different;
    if (!nodes_know) nodes_.drop();
    std::array<Entrant<EndlessProver>, 2> endless;
    start_values(true);
    round_ = shortest_turn;
    for (bool is_leftmost = false;; next_round()) {
      if (values_.prover && !is_leftmost) {
        with(values_,
             [&] { is_leftmost = values_.prover->advance(round_) != Finding::nothing_yet; });
      }
      const bool values_know = values_.prover && values_.prover->has_difference();
      const bool is_over = lacks_normal_form_ || work_ > end || !values_.prover ||
                           (is_leftmost && (follows_normal_forms || !normal_forms_.prover));
      if (is_over && (values_know || nodes_know || !values_.prover)) break;
      if (give_normal_forms_a_turn()) return by_normal_forms();
      for (std::size_t side = 0; side < endless.size() && !lacks_normal_form_; ++side) {
        Entrant<EndlessProver>& entrant = endless.at(side);
        with(entrant, [&] {
          if (!entrant.prover) entrant.prover.emplace(store_, sides_.at(side));
          if (may_run(entrant)) entrant.prover->advance_to(work_ / 512);
        });
      }
    }
    return {.are_equal = false, .difference = best_difference(nodes_know)};
  }

  Difference best_difference(bool nodes_know) {
    if (!has_spines() && values_.prover && values_.prover->has_difference()) {
      return values_.prover->difference();
    }
    if (!has_spines() && nodes_know) return nodes_.prover->difference(sides_[0], sides_[1]);
    return {{}, glimpse(store_, sides_[0]), glimpse(store_, sides_[1]), {}};
  }

  Store& store_;
  std::array<Term, 2> sides_;
  const ComparisonRequest& question_;
  Budget value_steps_;
  Budget node_steps_;
  std::uint64_t value_steps_taken_ = 0; ///< by an earlier search
  Entrant<NormalForms> normal_forms_;
  Entrant<ValueProver> values_;
  Entrant<NodeProver> nodes_;
  std::vector<Effort> efforts_; ///< towards the normal forms
  Work round_ = shortest_turn;
  Work work_ = 0;
  Finding verdict_ = Finding::nothing_yet;
  std::optional<Work> same_trees_since_;
  std::optional<Failure> limit_; ///< the first that a prover reached
  bool has_normal_forms_ = false;
  bool lacks_normal_form_ = false; ///< a side provably has none
  bool has_started_provers_ = false;
  bool has_lost_memory_ = false;
};

} // namespace

Comparison contest(Store& store, Term left, Term right, const ComparisonRequest& question,
                   std::vector<Effort>& efforts) {
  Contest contest(store, left, right, question);
  try {
    Comparison comparison = contest.run();
    contest.add_efforts(efforts);
    return comparison;
  } catch (const Failure&) {
    contest.add_efforts(efforts);
    throw;
  }
}

} // namespace codb
