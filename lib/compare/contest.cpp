#include "compare/contest.hpp"

#include "base/turns.hpp"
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
constexpr Work shortest_round = 1U << 15U;
constexpr Work longest_round = 1U << 21U;
constexpr Work longest_normalising_turn = 1U << 19U;
/// The prover by normal forms runs alone for this long, which is enough for most terms.
constexpr Work head_start = 1U << 19U;
/// How long to look for a difference further left than one already found.
constexpr Work patience_for_leftmost = 1U << 29U;
/// How long to look for a common reduct, once it is known that no difference will show.
constexpr Work patience_for_reduct = 1U << 21U;

/// A unit of work on nodes takes some 50 times as long as the machine's. So they get most of the
/// first milliseconds, and about a tenth from then on.
Work node_share(Work round, Work so_far) { return round / (so_far < (1U << 24U) ? 64 : 512); }

/// The prover by normal forms, which normalises one side and then the other.
class NormalForms {
public:
  /// `efforts` gets one for each side that is reached, which is final once this is destroyed.
  NormalForms(Store& store, std::array<Term, 2> sides, const Reduction& reduction,
              std::vector<Effort>& efforts)
      : store_(store), sides_(sides), reduction_(reduction), efforts_(efforts) {
    efforts.assign(1, {Strategy::lazy});
  }

  /// True once it has both.
  bool advance(Work work) {
    for (; done_ < sides_.size(); ++done_) {
      efforts_.resize(done_ + 1, {Strategy::lazy});
      Term& side = sides_.at(done_);
      if (store_.has_beta_redex(side.node)) {
        if (!race_) race_.emplace(store_, side, reduction_, efforts_.back());
        const std::optional<Term> normal = race_->advance(work);
        if (!normal) return false;
        race_.reset();
        side = *normal;
      }
      if (reduction_.eta) side = eta_normal_form(store_, side);
    }
    return true;
  }

  [[nodiscard]] const std::array<Term, 2>& sides() const { return sides_; }

private:
  Store& store_;
  std::array<Term, 2> sides_;
  const Reduction& reduction_;
  std::vector<Effort>& efforts_;
  std::optional<Race> race_;
  std::size_t done_ = 0;
};

/// A prover, with the memory that its turns have taken.
template <class Prover> struct Contestant : Entrant<Prover> {
  std::size_t bytes = 0;
};

/// Gets a verdict first. Then, if asked, it spends more on a common term or the leftmost
/// difference.
class Contest {
public:
  Contest(Store& store, Term left, Term right, const ComparisonRequest& question)
      : store_(store), sides_{left, right}, question_(question),
        value_steps_({.steps = question.reduction.max_steps}),
        node_steps_({.steps = question.reduction.max_steps}) {
    normal_forms_.started(store, sides_, question.reduction, efforts_);
  }

  Comparison run() {
    HintEraser hints(store_);
    const auto without_hints = [&](Term side) {
      return Term{hints.erase(side.node), side.thinning};
    };
    if (without_hints(sides_[0]) == without_hints(sides_[1])) verdict_ = Finding::equal;
    if (!is_decided() || needs_details()) {
      for (; work() < head_start && normal_forms_.is_running(); rounds_.next()) {
        if (try_normal_forms(round())) return by_normal_forms();
      }
    }
    if (!is_decided()) {
      start_provers(without_hints(sides_[0]), without_hints(sides_[1]));
      if (decide()) return by_normal_forms();
    }
    if (!needs_details()) return {.are_equal = verdict_ == Finding::equal};
    return verdict_ == Finding::equal ? with_common_term() : with_difference();
  }

  void add_efforts(std::vector<Effort>& efforts) {
    normal_forms_.drop_out();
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

  [[nodiscard]] Work round() const { return rounds_.length(); }
  [[nodiscard]] Work work() const { return rounds_.elapsed(); }

  /// Runs one turn of a prover. If it fails it drops out, and the others may yet do better.
  template <class Prover> void take_turn(Contestant<Prover>& prover, auto turn) {
    prover.take_turn(
        [&] {
          const std::size_t before = memory::in_use();
          turn();
          prover.bytes = std::max(prover.bytes + memory::in_use(), before) - before;
        },
        [&](const Failure& failure) {
          if (failure.status() == Status::loops) lacks_normal_form_ = true;
          else if (!limit_) limit_ = failure;
          ran_out_of_memory_ |= failure.reason() == Reason::memory_limit;
        });
  }

  /// The store frees nothing. So a prover that builds nodes waits while they would dominate memory,
  /// unless the prover by values, which builds none, has dropped out.
  template <class Prover> [[nodiscard]] bool may_run(const Contestant<Prover>& prover) const {
    constexpr std::size_t at_first = std::size_t{6} << 20U;
    return prover.is_running() &&
           (!values_.is_running() || prover.bytes < at_first + values_.bytes / 2 + work() / 2048);
  }

  bool try_normal_forms(Work turn) {
    take_turn(normal_forms_, [&] { has_normal_forms_ = normal_forms_->advance(turn); });
    return has_normal_forms_;
  }
  bool give_normal_forms_a_turn() {
    return may_run(normal_forms_) && try_normal_forms(std::min(round(), longest_normalising_turn));
  }

  Comparison by_normal_forms() {
    const auto [left, right] = normal_forms_->sides();
    return compare_as_they_are(store_, left, right);
  }

  void start_provers(Term left, Term right) {
    has_started_provers_ = true;
    take_turn(nodes_, [&] {
      nodes_.started(store_, without_spines(left), without_spines(right), question_.equality,
                     node_steps_);
    });
    start_values(false);
  }

  void start_values(bool locates) {
    values_ = {};
    value_steps_taken_ +=
        std::exchange(value_steps_, Budget({.steps = question_.reduction.max_steps})).steps();
    take_turn(values_, [&] {
      values_.started(store_, without_spines(sides_[0]), without_spines(sides_[1]),
                      question_.equality, value_steps_, locates);
    });
  }

  /// Runs rounds until there is a verdict. True if it is the normal forms that give it.
  bool decide() {
    for (; !is_decided(); rounds_.next()) {
      if (may_run(nodes_))
        take_turn(nodes_, [&] { record(nodes_->advance(node_share(round(), work()))); });
      if (values_.is_running() && !is_decided()) {
        take_turn(values_, [&] { record(values_->advance(round())); });
      }
      if (!is_decided() && give_normal_forms_a_turn()) return true;
      if (is_decided()) break;
      if (same_trees_since_ || (!values_.is_running() && !normal_forms_.is_running()))
        return finish_by_nodes();
    }
    return false;
  }

  void record(Finding finding) {
    if (finding == Finding::equal || finding == Finding::different) verdict_ = finding;
    if (finding == Finding::stuck) lacks_normal_form_ = true;
    if (finding == Finding::same_trees && !same_trees_since_) same_trees_since_ = work();
    if (finding == Finding::stuck || finding == Finding::same_trees) values_.drop_out();
  }

  /// For when only the prover by nodes can still decide. It is slow to reach a limit of its own, so
  /// once another has, it gets a bounded time. Returns as `decide` does.
  bool finish_by_nodes() {
    if (ran_out_of_memory_ && !lacks_normal_form_ && !same_trees_since_) {
      // Normal forms may have run out of memory only because the others held some.
      nodes_.drop_out();
      normal_forms_.readmit();
      normal_forms_.started(store_, sides_, question_.reduction, efforts_);
      while (normal_forms_.is_running()) {
        if (try_normal_forms(longest_round)) return true;
      }
    }
    const Work end = limit_ ? work() + patience_for_reduct * 8 : unlimited_work;
    for (; nodes_.is_running() && !is_decided() && work() < end; rounds_.next()) {
      take_turn(nodes_, [&] { record(nodes_->advance(node_share(round(), 0))); });
      if (same_trees_since_ && work() > *same_trees_since_ * 4 + patience_for_reduct) break;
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
    values_.drop_out();
    for (const Work end = work() + patience_for_reduct * 8;
         normal_forms_.is_running() && work() < end; rounds_.next()) {
      if (give_normal_forms_a_turn()) return by_normal_forms();
    }
    const Term start = lacks_normal_form_ ? sides_[0] : glimpse(store_, sides_[0]);
    return {.are_equal = true,
            .common = store_.shape(start.node) == Shape::unit ? sides_[0] : start};
  }

  /// Finds the leftmost difference, as the normal forms would show it, unless those provably do not
  /// exist or the search to the left of a known difference takes too long.
  Comparison with_difference() {
    const bool follows_normal_forms = question_.equality != Equality::eta && !has_spines();
    const Work end = work() * 3 + patience_for_leftmost / (follows_normal_forms ? 1 : 8);
    const bool nodes_know = nodes_.is_running() && nodes_->advance(0) == Finding::different;
    if (!nodes_know) nodes_.drop_out();
    std::array<Contestant<EndlessProver>, 2> endless;
    start_values(true);
    rounds_.shorten();
    for (bool is_leftmost = false;; rounds_.next()) {
      if (values_.is_running() && !is_leftmost) {
        take_turn(values_,
                  [&] { is_leftmost = values_->advance(round()) != Finding::nothing_yet; });
      }
      const bool values_know = values_.is_running() && values_->has_difference();
      const bool is_over = lacks_normal_form_ || work() > end || !values_.is_running() ||
                           (is_leftmost && (follows_normal_forms || !normal_forms_.is_running()));
      if (is_over && (values_know || nodes_know || !values_.is_running())) break;
      if (give_normal_forms_a_turn()) return by_normal_forms();
      for (std::size_t side = 0; side < endless.size() && !lacks_normal_form_; ++side) {
        Contestant<EndlessProver>& prover = endless.at(side);
        prover.readmit();
        take_turn(prover, [&] {
          prover.started(store_, sides_.at(side));
          if (may_run(prover)) prover->advance_to(work() / 512);
        });
      }
    }
    return {.are_equal = false, .difference = best_difference(nodes_know)};
  }

  Difference best_difference(bool nodes_know) {
    if (!has_spines() && values_.is_running() && values_->has_difference()) {
      return values_->difference();
    }
    if (!has_spines() && nodes_know) return nodes_->difference(sides_[0], sides_[1]);
    return {{}, glimpse(store_, sides_[0]), glimpse(store_, sides_[1]), {}};
  }

  Store& store_;
  std::array<Term, 2> sides_;
  const ComparisonRequest& question_;
  Budget value_steps_;
  Budget node_steps_;
  std::uint64_t value_steps_taken_ = 0; ///< by an earlier ValueProver
  std::vector<Effort> efforts_;         ///< towards the normal forms
  Contestant<NormalForms> normal_forms_;
  Contestant<ValueProver> values_;
  Contestant<NodeProver> nodes_;
  Turns rounds_{shortest_round, longest_round}; ///< in each of which every prover has a turn
  Finding verdict_ = Finding::nothing_yet;
  std::optional<Work> same_trees_since_; ///< when the Böhm trees were proved equal
  std::optional<Failure> limit_;         ///< the first that a prover reached
  bool has_normal_forms_ = false;
  bool lacks_normal_form_ = false; ///< a side provably has none
  bool has_started_provers_ = false;
  bool ran_out_of_memory_ = false;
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
