#include "reason/derive/search.hpp"

// The part of Search that lets a client make the choices, and fill in what a derivation leaves
// open.
namespace codb::derive {

bool Search::prove_as_guided(const Clause& owner, const Instruction& premise) {
  if (state_.depth > most_depth_) {
    was_cut_ = true;
    return false;
  }
  state_.guide = guide_->pose(
      state_.guide, {owner, premise, state_.judgement, arguments_, keys_, state_.depth}, index_);
  return try_from(guide_->take_next(state_.guide, Place::none), {}, false);
}

/// For a side of an `or`. The search may go on with the later sides, and come back to this one.
std::uint32_t Search::alternative_as_guided(const RuleFrame& frame, const Instruction& branch) {
  // A choice point at a `->` would be taken for one of its reducts.
  if (frame.clause->instructions[branch.next].op == Premise::Op::step || !guide_->puts_side_last())
    return branch.partner;
  return std::exchange(state_.rest.instruction, branch.partner);
}

void Search::give_up_branch() {
  while (is_under_negation()) {
    while (choices_.size() > negations_.back().choices) pop_choice();
    awaited_.truncate(pop_negation().first_awaited);
  }
}

void Search::leave_woken_goals_waiting() {
  while (conditions_.has_woken_goals())
    conditions_.postpone_again(conditions_.take_woken_goal(), {});
}

void Search::undo(const Checkpoint& checkpoint) {
  unifier_.undo(checkpoint.unifier);
  conditions_.undo(checkpoint.conditions);
}

bool Search::impose(const Equation& equation) {
  if (!instantiator_.unify(equation.left, equation.right) || !conditions_.retry()) return false;
  leave_woken_goals_waiting();
  return true;
}

Search::Result Search::conclude() {
  if (!conditions_.finish()) return Result::exhausted;
  leave_woken_goals_waiting();
  return waiting() == 0 ? Result::derived : Result::undecided;
}

} // namespace codb::derive
