#include "reason/derive/search.hpp"

// The part of Search that notices when a goal's derivation ends. If the goal has no unknowns,
// another derivation would leave the rest of the search just where this one did. So if the rest
// finds no answer, the goal's choices are dropped untried; otherwise n goals with two derivations
// each would take 2^n steps to fail.
namespace codb::derive {

void Search::start_call(bool is_last_premise) {
  GoalHas has = GoalHas::no_unknown;
  for (const OpenedTerm& argument : arguments_) {
    if (!unknowns_.occur_in(argument.node)) continue;
    const bool is_open = unknowns_.is_flexible(argument.body()) &&
                         unknowns_.is_open(unknowns_.at_head_of(argument.node));
    has = is_open ? GoalHas::open_unknown : GoalHas::unknown_perhaps_solved;
    if (is_open) break;
  }
  // A last premise ends when its conclusion does. Where that one's call will serve for both, a loop
  // runs in constant memory.
  const Call& outer = calls_[state_.call];
  if (is_last_premise &&
      (has == GoalHas::open_unknown ||
       (outer.has == GoalHas::no_unknown && outer.choices == choices_.size() &&
        outer.unknowns.solved == unknowns_.mark().solved && outer.waiting == waiting()))) {
    return;
  }
  const std::uint32_t place = std::max(state_.call + 1, choices_.back().calls);
  calls_.truncate(place);
  call_arguments_.truncate(calls_.back().end_of_arguments);
  if (has == GoalHas::unknown_perhaps_solved) {
    for (const OpenedTerm& argument : arguments_) {
      if (unknowns_.occur_in(argument.node)) call_arguments_.push(argument.body());
    }
  }
  calls_.push({state_.call, state_.depth, static_cast<std::uint32_t>(choices_.size()), waiting(),
               static_cast<std::uint32_t>(call_arguments_.size()), has, is_moot_, is_last_premise,
               false, unknowns_.mark()});
  state_.call = place;
}

/// Ends the calls that are deeper than `depth`.
void Search::end_calls(std::uint32_t depth) {
  for (; calls_[state_.call].depth > depth; state_.call = calls_[state_.call].outer) {
    Call& call = calls_[state_.call];
    call.is_moot = true;
    if (call.choices == choices_.size()) continue;
    const bool may_be_needless = call.has != GoalHas::open_unknown && call.waiting == waiting();
    if (!may_be_needless && !call.stands_for_more) continue;
    exits_.push({state_.call, static_cast<std::uint32_t>(choices_.size()), index_.mark(),
                 unknowns_.mark(), derived_, undecided_, may_be_needless});
  }
}

/// Drops the choice points of a goal once everything after the goal has failed, as a cut would.
void Search::skip_needless_choices() {
  while (!exits_.empty() && exits_.back().choices >= choices_.size()) {
    const Exit exit = exits_.pop();
    if (exit.choices > choices_.size() || exit.derived != derived_) continue;
    if (exit.may_be_needless && is_needless_to_resume(exit)) {
      while (choices_.size() > calls_[exit.call].choices) pop_choice();
    } else if (calls_[exit.call].stands_for_more) {
      throw Forgotten();
    }
  }
}

/// To look for unknowns in a goal would cost a walk. It is mostly enough that its derivation solved
/// none, since what fails for an open unknown fails for each of its images too. But an image may
/// decide a condition that waits, or be a redex where a condition would give a normal form.
bool Search::is_needless_to_resume(const Exit& exit) {
  if (has_solved_outer_unknown(exit)) return false;
  const bool was_undecided = exit.undecided != undecided_;
  if (!was_undecided && !conditions_.uses_rewriting()) return true;
  // Back to the goal's end, where its unknowns are as they were when it was posed.
  unknowns_.undo(exit.unknowns);
  index_.undo(exit.hypotheses);
  const auto is_closed = [&](Term term) {
    return !unknowns_.occur_in(unknowns_.resolved(term).node);
  };
  return std::all_of(call_arguments_.begin() + calls_[exit.call - 1].end_of_arguments,
                     call_arguments_.begin() + calls_[exit.call].end_of_arguments, is_closed) &&
         (!was_undecided || index_.all_hypotheses(is_closed));
}

/// Whether it changed an open unknown that was made before the goal. Goals that are nested often
/// share that change, so the last one found is looked at first.
bool Search::has_solved_outer_unknown(const Exit& exit) {
  const Unknowns::Mark start = calls_[exit.call].unknowns;
  const auto is_outer = [&](std::size_t change) {
    return static_cast<std::size_t>(unknowns_.changed_at(change)) < start.unknowns &&
           unknowns_.was_open_at(change);
  };
  const std::size_t last = last_outer_change_;
  if (last >= start.solved && last < exit.unknowns.solved && is_outer(last)) return true;
  for (last_outer_change_ = start.solved; last_outer_change_ < exit.unknowns.solved;
       ++last_outer_change_) {
    if (is_outer(last_outer_change_)) return true;
  }
  return false;
}

} // namespace codb::derive
