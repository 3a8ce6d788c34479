#include "reason/derive/search.hpp"

// The part of Search that finds out why no clause fitted a goal.
namespace codb::derive {

/// The nearest clause is the one that unifies with the longest prefix of the goal's arguments.
/// Where that prefix is empty, at least the head of its first argument must fit.
std::optional<Search::NearMiss> Search::near_miss() {
  unifier_.undo(before_goal_);
  std::optional<NearMiss> nearest;
  std::size_t best = 0;
  const Keys first_key{keys_[0]};
  ClauseIndex::Cursor cursor = index_.find(state_.judgement, first_key);
  while (true) {
    const Place place = index_.next(cursor, first_key);
    if (place == Place::none) return nearest;
    const ClauseIndex::Candidate& entry = index_[place];
    const NearMiss clause{entry.rule, in_scope(entry.hypothesis, state_.scope)};
    const std::size_t fitting = unify_in_turn(clause).first;
    unifier_.undo(before_goal_);
    const bool is_head_alike =
        fitting >= keys_.size() || may_fit(entry.keys[fitting], keys_[fitting]);
    const std::size_t score = 1 + 2 * fitting + (is_head_alike ? 1 : 0);
    if (score > best) nearest = clause;
    else if (score == best && !is_head_alike && nearest && nearest->rule != nullptr)
      nearest.reset();
    best = std::max(best, score);
  }
}

void Search::settle_record() {
  if (record_.steps[failed_step_].op() == Premise::Op::prove) unifier_.undo(before_goal_);
  conditions_.for_each_waiting(
      [&](const Conditions::Posed& condition) { record_.steps[condition.step].waits = true; });
}

Unification Search::fail_again(const NearMiss& miss) { return unify_in_turn(miss).second; }

/// Gives how many arguments unify, and how the next one fails.
std::pair<std::size_t, Unification> Search::unify_in_turn(const NearMiss& clause) {
  std::span<const OpenedTerm> conclusion;
  if (clause.rule == nullptr) {
    conclusion = instantiator_.arguments_of(clause.hypothesis);
  } else {
    const ClauseUse use{clause.rule, slots_.extend(clause.rule->scope.size()), state_.scope};
    const std::uint32_t end = clause.rule->parts.front().end;
    instantiator_.add_unknowns(use, 1, end);
    conclusion = instantiator_.make(use, 1, end, 0);
    slots_.drop(clause.rule->scope.size());
  }
  // The arities differ only if a count does, and that comes earlier and fails first.
  for (std::size_t at = 0; at < std::min(conclusion.size(), arguments_.size()); ++at) {
    const Unification outcome = unifier_.unify(arguments_[at].body(), conclusion[at].body());
    if (has_failed(outcome)) return {at, outcome};
  }
  return {conclusion.size(), Unification::postponed};
}

} // namespace codb::derive
