#include "reason/chain/strategy_walk.hpp"

#include "base/sizes.hpp"
#include "reduce/stepwise/beta_eta.hpp"
#include "reduce/stepwise/rules.hpp"
#include "reduce/stepwise/strategies.hpp"

#include <algorithm>

namespace codb {
namespace {

/// A stepper whose work is metered. With eta, its steps follow all those of beta.
class StrategyWalk {
public:
  enum class Progress : std::uint8_t {
    stepped,
    busy,  ///< with a condition, or with the change to eta; the term is as it was
    ended, ///< no step is left, or the terms have started to repeat
  };

  StrategyWalk(Store& store, const Reduction& reduction, Strategy strategy, Term start,
               Budget& budget)
      : store_(store), budget_(budget), awaits_eta_(reduction.eta) {
    if (reduction.rules) calculus_ = std::make_unique<Rules>(store, *reduction.rules, &budget);
    else calculus_ = std::make_unique<Beta>(store);
    stepper_ = std::make_unique<Stepper>(store, *calculus_, order_of(strategy), start);
  }

  Progress advance() {
    if (has_looped_) return Progress::ended;
    const std::uint32_t nodes = store_.size();
    const Work before = stepper_->work_done();
    if (!stepper_->find_redex()) return change_to_eta() ? Progress::busy : Progress::ended;
    budget_.add_work_as_steps(Budget::work_per_step);
    const bool is_own_step = stepper_->rule_on_trial().empty();
    contract(is_own_step);
    // Moving over a node is much cheaper than making one. The step just charged covers the first
    // few.
    const Work work = std::max<Work>(store_.size() - nodes, (stepper_->work_done() - before) / 8);
    budget_.add_work_as_steps(work - std::min(work, Budget::work_per_step));
    return is_own_step ? Progress::stepped : Progress::busy;
  }

  [[nodiscard]] const Stepper& stepper() const { return *stepper_; }
  /// It never falls, and grows by at least 1 with each move of the stepper.
  [[nodiscard]] Work work_done() const { return work_on_beta_ + stepper_->work_done(); }

private:
  void contract(bool is_own_step) {
    try {
      stepper_->contract();
    } catch (const Failure& failure) {
      if (failure.status() != Status::loops || !is_own_step) throw;
      has_looped_ = true;
    }
  }

  bool change_to_eta() {
    if (!std::exchange(awaits_eta_, false)) return false;
    work_on_beta_ = stepper_->work_done();
    auto eta = std::make_unique<Eta>(store_);
    stepper_ = std::make_unique<Stepper>(store_, *eta, Order{}, stepper_->whole_term());
    calculus_ = std::move(eta);
    return true;
  }

  Store& store_;
  Budget& budget_;
  bool awaits_eta_;
  bool has_looped_ = false;
  Work work_on_beta_ = 0;
  std::unique_ptr<Calculus> calculus_;
  std::unique_ptr<Stepper> stepper_;
};

/// To build the whole term after each step would cost the depth of the redex. So the stepper's path
/// is laid over the target instead, and only the end of it that has changed is compared again.
class StrategySearch final : public PathSearch {
public:
  StrategySearch(Store& store, const Reduction& reduction, Strategy strategy, Term from, Term to,
                 std::uint64_t limit)
      : PathSearch(limit), store_(store), to_(to), hints_(store),
        walk_(store, reduction, strategy, from, budget()) {
    counterparts_.push(to.node);
  }

  std::optional<bool> advance() override {
    try {
      const StrategyWalk::Progress progress = walk_.advance();
      if (progress == StrategyWalk::Progress::ended) return false;
      if (progress == StrategyWalk::Progress::stepped && is_at_target()) return true;
    } catch (const OutOfMemory&) {
      throw;
    } catch (const Failure&) {
      check_budget();
      if (has_lost_variable()) return false;
      throw;
    }
    // The test builds the whole term, which costs the depth, so it is made once in that many steps.
    if (++steps_unchecked_ < walk_.stepper().depth()) return std::nullopt;
    steps_unchecked_ = 0;
    return has_lost_variable() ? std::optional(false) : std::nullopt;
  }

private:
  /// Whether the term lacks a free variable that the target has. No step brings one back.
  [[nodiscard]] bool has_lost_variable() const {
    const Thinning used = walk_.stepper().whole_term().thinning;
    return unite(used, to_.thinning) != used;
  }

  bool is_at_target() {
    const Stepper& stepper = walk_.stepper();
    // In n moves, the stepper can have left only the lowest n of its ancestors.
    const Work moves = walk_.work_done() - std::exchange(work_compared_, walk_.work_done());
    const std::size_t depth = std::exchange(depth_compared_, stepper.depth());
    const std::size_t untouched = depth - std::min(depth, capped_size(moves));
    counterparts_.truncate(std::min(counterparts_.size(), untouched + 1));
    while (counterparts_.size() <= stepper.depth()) {
      const NodeId next =
          child_of(counterparts_.back(), stepper.ancestor(counterparts_.size() - 1));
      if (next == no_node) return false;
      counterparts_.push(next);
    }
    if (hints_.erase(stepper.focus()) != counterparts_.back()) return false;
    // The terms can now differ only in which variable stands where.
    const Term term = stepper.whole_term();
    if (Term{hints_.erase(term.node), term.thinning} == to_) return true;
    budget().add_work_as_steps(stepper.depth());
    return false;
  }

  /// The child of `counterpart` on the ancestor's side, if the two nodes agree on the other side.
  NodeId child_of(NodeId counterpart, Stepper::Ancestor ancestor) {
    const auto [node, side] = ancestor;
    if (store_.shape(node) != store_.shape(counterpart) ||
        store_.label(node) != store_.label(counterpart))
      return no_node;
    if (side == Stepper::Side::body) return store_.body(counterpart);
    const NodeId left = store_.left(counterpart);
    const NodeId right = store_.right(counterpart);
    if (side == Stepper::Side::left)
      return hints_.erase(store_.right(node)) == right ? left : no_node;
    return hints_.erase(store_.left(node)) == left ? right : no_node;
  }

  Store& store_;
  Term to_;
  HintEraser hints_;
  StrategyWalk walk_;
  /// The target's nodes along the stepper's path, from the root for as far as the two agree.
  Buffer<NodeId> counterparts_;
  std::size_t depth_compared_ = 0;
  Work work_compared_ = 0;
  std::size_t steps_unchecked_ = 0;
};

} // namespace

std::optional<Term> first_step_of(Store& store, const Reduction& reduction, Strategy strategy,
                                  Term term) {
  Budget budget{{.steps = reduction.max_steps}};
  StrategyWalk walk(store, reduction, strategy, term, budget);
  StrategyWalk::Progress progress = walk.advance();
  while (progress == StrategyWalk::Progress::busy) progress = walk.advance();
  if (progress == StrategyWalk::Progress::ended) return std::nullopt;
  return walk.stepper().whole_term();
}

std::unique_ptr<PathSearch> strategy_search(Store& store, const Reduction& reduction,
                                            Strategy strategy, Term from, Term to,
                                            std::uint64_t limit) {
  return std::make_unique<StrategySearch>(store, reduction, strategy, from, to, limit);
}

} // namespace codb
