#include "compare/node_prover.hpp"

#include "compare/route.hpp"
#include "reduce/boehm_tree.hpp"
#include "term/lambda.hpp"

namespace codb {
namespace {

using Progress = HeadForm::Progress;

/// A goal's rank is the steps on the way to it, where unfolding a recursive call counts as many.
constexpr std::uint64_t rank_of_unfolding = 4096;
constexpr unsigned steps_in_slice = 32;
constexpr std::size_t most_unfoldings_paired = 2;
constexpr std::size_t most_arguments_in_reduct = 16;
/// One unsolvable side may be only a few steps behind the other.
constexpr unsigned most_steps_past_hope = 32;

} // namespace

NodeProver::NodeProver(Store& store, Term left, Term right, Equality equality, Budget& steps)
    : store_(store), equality_(equality), steps_(steps), reducer_(store, steps) {
  static_cast<void>(goal_for({left, right}, 0));
}

Finding NodeProver::advance(Work work) {
  earned_ += work;
  while (at(GoalId::root).finding == Finding::nothing_yet && work_done() < earned_) {
    if (queue_.empty() || work_done() >= next_review_) {
      has_same_trees_ = find_equal_trees();
      queue_what_matters();
      next_review_ = work_done() + goals_.size() + subgoals_.size() + 256;
      if (queue_.empty()) break;
    }
    std::ranges::pop_heap(queue_, std::greater{});
    const auto [rank, goal] = queue_.pop();
    moves_.beat();
    if (rank == at(goal).rank) work_on(goal);
  }
  if (at(GoalId::root).finding != Finding::nothing_yet) return at(GoalId::root).finding;
  return has_same_trees_ ? Finding::same_trees : Finding::nothing_yet;
}

// Goals and attempts.

NodeProver::Sides NodeProver::sides_of(GoalId goal) {
  const NodeId pair = at(goal).pair;
  const Cover cover = store_.cover(pair);
  return {{store_.left(pair), cover.left}, {store_.right(pair), cover.right}};
}

NodeProver::GoalId NodeProver::goal_for(Sides sides, Rank rank) {
  moves_.beat();
  const NodeId node = pair(store_, Label::none, sides.left, sides.right).node;
  const GoalId fresh{goal_ids_.size()};
  const GoalId goal = goal_ids_.find_or_add(node, fresh);
  if (goal == fresh) {
    goals_.push({node, rank, sides.left == sides.right ? Finding::equal : Finding::nothing_yet});
  } else if (rank >= at(goal).rank || at(goal).has_tried_congruence) {
    return goal;
  }
  at(goal).rank = rank;
  enqueue(goal);
  return goal;
}

void NodeProver::enqueue(GoalId goal) {
  if (at(goal).finding != Finding::nothing_yet || at(goal).is_reduced) return;
  queue_.push({at(goal).rank, goal});
  std::ranges::push_heap(queue_, std::greater{});
}

void NodeProver::add_attempt(GoalId owner, std::span<const Sides> parts, bool is_exact) {
  const auto attempt = static_cast<std::uint32_t>(attempts_.size());
  const auto first = static_cast<std::uint32_t>(subgoals_.size());
  const auto count = static_cast<std::uint32_t>(parts.size());
  attempts_.push(
      {owner, std::exchange(at(owner).last_attempt, attempt), first, count, count, is_exact});
  for (const Sides sides : parts) {
    const GoalId goal = goal_for(sides, at(owner).rank + 1);
    const auto part = static_cast<std::uint32_t>(subgoals_.size());
    subgoals_.push({goal, attempt, none});
    if (at(goal).finding != Finding::nothing_yet) continue;
    subgoals_.back().earlier_use = std::exchange(at(goal).last_use, part);
  }
  for (std::uint32_t part = first; part < first + count; ++part) count_subgoal(part);
  settle(owner, parts.empty() ? Finding::equal : Finding::nothing_yet);
}

/// Reports the subgoal's finding, if it has one, to its attempt.
void NodeProver::count_subgoal(std::uint32_t part) {
  Attempt& attempt = attempts_[subgoals_[part].attempt];
  const Finding finding = at(subgoals_[part].goal).finding;
  Goal& owner = at(attempt.owner);
  if (finding == Finding::nothing_yet || owner.finding != Finding::nothing_yet) return;
  attempt.has_failed |= finding == Finding::different;
  if (finding == Finding::equal ? --attempt.open > 0 : !attempt.is_exact) return;
  owner.finding = finding;
  owner.culprit = part - attempt.first_subgoal;
  newly_settled_.push(attempt.owner);
}

/// Gives the goal its finding, unless it has one, and propagates all new findings upwards.
void NodeProver::settle(GoalId goal, Finding finding, std::uint32_t culprit) {
  if (finding != Finding::nothing_yet && at(goal).finding == Finding::nothing_yet) {
    at(goal).finding = finding;
    at(goal).culprit = culprit;
    newly_settled_.push(goal);
  }
  while (!newly_settled_.empty()) {
    for (auto use = at(newly_settled_.pop()).last_use; use != none;
         use = subgoals_[use].earlier_use) {
      count_subgoal(use);
    }
  }
}

// The work on one goal.

void NodeProver::work_on(GoalId goal) {
  if (at(goal).finding != Finding::nothing_yet || at(goal).is_reduced) return;
  const Sides sides = sides_of(goal);
  if (!std::exchange(at(goal).has_tried_congruence, true)) try_congruence(goal, sides);
  if (at(goal).finding != Finding::nothing_yet || at(goal).is_reduced) return;

  auto found = reductions_.find(goal);
  if (found == reductions_.end()) {
    HeadReductions fresh{{Side{HeadForm(store_, sides.left)}, Side{HeadForm(store_, sides.right)}}};
    found = reductions_.emplace(goal, std::move(fresh)).first;
  }
  HeadReductions& reduction = found->second;
  const Rank end_of_slice = at(goal).rank + steps_in_slice;
  bool goes_on = true;
  while (goes_on && at(goal).rank < end_of_slice && work_done() < earned_ &&
         at(goal).finding == Finding::nothing_yet) {
    goes_on = step(goal, reduction, 0);
    goes_on = step(goal, reduction, 1) || goes_on;
  }
  if (!goes_on) {
    at(goal).is_reduced = true;
    compare_heads(goal, reduction.sides[0].form, reduction.sides[1].form);
  }
  if (!goes_on || at(goal).finding != Finding::nothing_yet) reductions_.erase(found);
  enqueue(goal);
}

void NodeProver::try_congruence(GoalId goal, Sides sides) {
  const auto [left, right] = sides;
  if (is_lam(store_, left.node) && is_lam(store_, right.node)) {
    at(goal).is_reduced = true;
    add_attempt(goal, std::array{Sides{body_of(store_, left), body_of(store_, right)}}, true);
    return;
  }
  const auto has_head_redex = [&](NodeId node) {
    for (; is_app(store_, node); moves_.beat()) node = store_.left(node);
    return is_lam(store_, node);
  };
  if (is_app(store_, left.node) && is_app(store_, right.node) && has_head_redex(left.node) &&
      has_head_redex(right.node)) {
    add_attempt(goal,
                std::array{Sides{left_of(store_, left), left_of(store_, right)},
                           Sides{right_of(store_, left), right_of(store_, right)}},
                false);
  }
}

/// False if that side has no more to do.
bool NodeProver::step(GoalId goal, HeadReductions& reduction, std::uint32_t side) {
  Side& own = reduction.sides.at(side);
  const Side& other = reduction.sides.at(1 - side);
  HeadForm& form = own.form;
  if (form.progress() == Progress::normal) return false;
  if (form.progress() == Progress::unsolvable &&
      ++own.steps_since_unsolvable > most_steps_past_hope) {
    return false;
  }
  const std::size_t arguments = form.argument_count();
  const auto binders = static_cast<std::uint32_t>(form.binders().size());
  if (arguments <= most_arguments_in_reduct) {
    const Term reduct = form.body(store_);
    if (reduction.reducts.find_or_add(TermKey(reduct, binders), side) != side) {
      settle(goal, Finding::equal);
    }
    // Two recursive calls may be alike, though what led to them was not.
    if (form.is_at_self_application() && own.unfoldings.size() < most_unfoldings_paired) {
      own.unfoldings.push(reduct);
      own.their_arguments.push(arguments);
      for (std::size_t at = 0; at < other.unfoldings.size(); ++at) {
        const Term call = other.unfoldings[at];
        if (other.their_arguments[at] != arguments || call.scope() != reduct.scope()) continue;
        add_attempt(goal, std::array{side == 0 ? Sides{reduct, call} : Sides{call, reduct}}, false);
      }
    }
  }
  at(goal).rank += form.is_at_self_application() ? rank_of_unfolding : 1;
  reducer_.step(form);
  return true;
}

void NodeProver::compare_heads(GoalId goal, const HeadForm& left, const HeadForm& right) {
  if (left.progress() != right.progress()) return settle(goal, Finding::different);
  if (left.progress() == Progress::unsolvable) return;
  if (const auto arguments = arguments_of(left, right)) add_attempt(goal, *arguments, true);
  else settle(goal, Finding::different);
}

/// Nothing if the heads do not match. Under eta, the side with fewer lambdas is expanded.
std::optional<std::vector<NodeProver::Sides>>
NodeProver::arguments_of(const HeadForm& left, const HeadForm& right) const {
  const Width scope = std::max(left.head().scope(), right.head().scope());
  const auto count_of = [&](const HeadForm& form) {
    return form.argument_count() + scope - form.head().scope();
  };
  const auto argument_of = [&](const HeadForm& form, std::size_t position) {
    if (position < form.argument_count()) return in_scope(form.argument(position), scope);
    return variable(Level{scope - static_cast<Width>(count_of(form) - position)}, scope);
  };
  if ((equality_ != Equality::eta && left.head().scope() != right.head().scope()) ||
      in_scope(left.head(), scope) != in_scope(right.head(), scope) ||
      count_of(left) != count_of(right)) {
    return std::nullopt;
  }
  std::vector<Sides> arguments;
  for (std::size_t position = 0; position < count_of(left); ++position) {
    arguments.push_back({argument_of(left, position), argument_of(right, position)});
  }
  return arguments;
}

// Passes over the whole graph, which `advance` makes now and then.

/// Two trees are the same unless exact attempts lead from them to a goal that is still open.
/// Returns whether the root's are.
bool NodeProver::find_equal_trees() {
  Buffer<bool> is_doubtful(goals_.size(), false);
  Buffer<GoalId> waiting;
  const auto doubt = [&](GoalId goal) {
    if (at(goal).finding == Finding::equal) return;
    if (!std::exchange(is_doubtful[static_cast<std::size_t>(goal)], true)) waiting.push(goal);
  };
  for (std::uint32_t goal = 0; goal < goals_.size(); ++goal) {
    if (!goals_[goal].is_reduced || goals_[goal].finding == Finding::different) doubt(GoalId{goal});
  }
  while (!waiting.empty()) {
    for (auto use = at(waiting.pop()).last_use; use != none; use = subgoals_[use].earlier_use) {
      const Attempt& attempt = attempts_[subgoals_[use].attempt];
      if (attempt.is_exact) doubt(attempt.owner);
    }
  }
  for (std::uint32_t goal = 0; equality_ == Equality::boehm && goal < goals_.size(); ++goal) {
    if (!is_doubtful[goal]) settle(GoalId{goal}, Finding::equal);
  }
  return !is_doubtful[0];
}

/// A goal no longer matters once all that waited for it are settled or have failed.
void NodeProver::queue_what_matters() {
  queue_.clear();
  Buffer<bool> is_seen(goals_.size(), false);
  Buffer<GoalId> waiting;
  for (waiting.push(GoalId::root); !waiting.empty();) {
    const GoalId goal = waiting.pop();
    if (at(goal).finding != Finding::nothing_yet) continue;
    if (std::exchange(is_seen[static_cast<std::size_t>(goal)], true)) continue;
    enqueue(goal);
    for (auto last = at(goal).last_attempt; last != none; last = attempts_[last].earlier) {
      const Attempt& attempt = attempts_[last];
      for (std::uint32_t part = 0; part < attempt.parts && !attempt.has_failed; ++part) {
        waiting.push(subgoals_[attempt.first_subgoal + part].goal);
      }
    }
  }
}

/// Goals have no names, so the way to the difference is taken again with the terms themselves.
Difference NodeProver::difference(Term left, Term right) {
  steps_ = Budget();
  Route route;
  for (GoalId goal = GoalId::root; at(goal).culprit != none;) {
    const std::uint32_t culprit = at(goal).culprit;
    goal = subgoals_[attempts_[at(goal).last_attempt].first_subgoal + culprit].goal;
    if (is_lam(store_, left.node) && is_lam(store_, right.node)) {
      route.under_lambda(store_, store_.hint(left.node));
      left = body_of(store_, left);
      right = body_of(store_, right);
      continue;
    }
    HeadForm one(store_, left);
    HeadForm other(store_, right);
    reducer_.advance(one, unlimited_work);
    reducer_.advance(other, unlimited_work);
    for (const Hint hint :
         (one.binders().size() < other.binders().size() ? other : one).binders()) {
      route.under_lambda(store_, hint);
    }
    const std::vector<Sides> arguments = arguments_of(one, other).value();
    route.into_argument(culprit, arguments.size());
    left = arguments[culprit].left;
    right = arguments[culprit].right;
  }
  return route.ending_in(store_, glimpse(store_, left), glimpse(store_, right));
}

} // namespace codb
