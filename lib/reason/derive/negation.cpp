#include "reason/derive/search.hpp"

// The part of Search that runs `not P`: negation as failure, on the search's own stacks, so that
// negations nest without recursion. P is searched above a choice point of its own.
//
//   - If P has a derivation that asks nothing of the outer unknowns, the `not` fails.
//   - If every branch fails, so does every instance of P, and the `not` holds.
//   - Otherwise it is in *doubt*, and waits for the outer unknowns that the other branches needed.
//
// A branch is *tentative* once it has solved an outer unknown, or has left a condition waiting for
// one. It may have no end though each of its instances has one, so it gets only a little work.
namespace codb::derive {

void Search::start_negation(const RuleFrame& frame, const Instruction& instruction) {
  steps_.add_steps(1);
  const std::size_t slots = frame.clause->scope.size();
  const std::uint32_t step =
      note_goal(frame, instruction, {slots_.begin() + frame.first_slot, slots});
  negations_.push({.instruction = &instruction,
                   .frame = number_of_frame(frame),
                   .step = step,
                   .choices = static_cast<std::uint32_t>(choices_.size()),
                   .first_awaited = static_cast<std::uint32_t>(awaited_.size()),
                   .outer_unknowns = unknowns_.mark().unknowns,
                   .clean = traces(),
                   .height = state_.height,
                   .blame = blame_,
                   .was_cut = std::exchange(was_cut_, false),
                   .may_have_missed = conditions_.exchange_may_have_missed(false)});
  unifier_.spare_oldest(unknowns_.mark().unknowns);
  push_alternative(frame, instruction.partner);
  if (!is_resumed(frame, instruction)) return;
  assume_only(conditions_.terms_of(conditions_.posed(frame.resumes)).subspan(slots));
  if (keeps_record_) state_.context = record_.steps[step].context;
}

/// In place of those in force. The newest comes first.
void Search::assume_only(std::span<const Term> hypotheses) {
  while (!index_.all_hypotheses([](Term) { return false; })) index_.discharge();
  for (std::size_t at = hypotheses.size(); at-- > 0;) {
    const Term hypothesis = hypotheses[at];
    arguments_.clear();
    for (const OpenedTerm& argument : instantiator_.arguments_of(hypothesis))
      arguments_.push(argument);
    index_.assume(unknowns_.store().label(hypothesis.node), hypothesis,
                  instantiator_.keys_of(arguments_, hypothesis.scope()));
  }
}

/// One move of the search, forwards or back. False if it fails, or is given up.
bool Search::advance_under_negation(bool has_failed) {
  bool has_succeeded = false;
  try {
    if (!has_failed) resume_goals();
    has_succeeded = has_failed ? backtrack() : advance();
  } catch (const Failure& failure) {
    // An error in arithmetic is no fault of the goal if its instances may never come to that.
    if (failure.status() != Status::error || !is_under_negation()) throw;
    Negation& negation = negations_.back();
    if (!is_tentative(negation) && awaited_.size() == negation.first_awaited) throw;
    note_doubt(negation);
  }
  if (!is_under_negation()) return has_succeeded;
  Negation& negation = negations_.back();
  negation.height = std::max(negation.height, state_.height);
  return has_succeeded && (choices_.size() == negation.choices || may_go_on(negation));
}

bool Search::may_go_on(Negation& negation) {
  constexpr std::uint32_t effort_for_tentative_branches = 256;
  constexpr std::uint32_t effort_in_doubt = 10'000;
  if (is_tentative(negation)) {
    const Continuation next = state_.rest;
    // An equation gives an unknown a normal form, where its image might be a redex.
    if (++negation.effort <= effort_for_tentative_branches && !conditions_.has_woken_goals() &&
        frames_[next.frame].clause->instructions[next.instruction].op != Premise::Op::deny &&
        !(conditions_.uses_rewriting() && has_solved_outer(negation))) {
      return true;
    }
    note_doubt(negation);
    return false;
  }
  // Once in doubt, the search goes on only in the hope of a derivation that needs no unknown.
  if (awaited_.size() == negation.first_awaited || ++negation.effort <= effort_in_doubt)
    return true;
  while (choices_.size() > negation.choices + 1) pop_choice();
  return false;
}

Search::Traces Search::traces() const {
  return {unknowns_.mark().solved, conditions_.mark().suspended.watches,
          unifier_.postponed().mark().watches};
}

/// After backtracking.
void Search::rewind_negation() {
  Negation& negation = negations_.back();
  Traces& clean = negation.clean;
  const Traces now = traces();
  clean = {std::min(clean.changes, now.changes),
           std::min(clean.condition_watches, now.condition_watches),
           std::min(clean.equation_watches, now.equation_watches)};
}

bool Search::is_tentative(Negation& negation) {
  const Traces now = traces();
  const auto is_outer = [&](Unknown unknown) {
    return static_cast<std::size_t>(unknown) < negation.outer_unknowns;
  };
  Traces& clean = negation.clean;
  for (; clean.changes < now.changes; ++clean.changes) {
    if (is_outer_change(negation, clean.changes)) return true;
  }
  for (; clean.condition_watches < now.condition_watches; ++clean.condition_watches) {
    if (is_outer(conditions_.watched_at(clean.condition_watches))) return true;
  }
  for (; clean.equation_watches < now.equation_watches; ++clean.equation_watches) {
    if (is_outer(unifier_.postponed().watched_at(clean.equation_watches))) return true;
  }
  return false;
}

bool Search::is_outer_change(const Negation& negation, std::size_t change) const {
  return static_cast<std::size_t>(unknowns_.changed_at(change)) < negation.outer_unknowns &&
         unknowns_.was_open_at(change);
}

bool Search::has_solved_outer(const Negation& negation) const {
  for (std::size_t change = negation.clean.changes; change < unknowns_.mark().solved; ++change) {
    if (is_outer_change(negation, change)) return true;
  }
  return false;
}

/// The branch at hand is left unfinished. The `not` is to wait for the outer unknowns that it has
/// solved or waited for, and for those in their solutions.
void Search::note_doubt(Negation& negation) {
  negation.is_doubtful = true;
  ++undecided_;
  const Traces now = traces();
  const Traces& clean = negation.clean;
  Buffer<Unknown> unvisited;
  for (std::size_t change = clean.changes; change < now.changes; ++change) {
    if (is_outer_change(negation, change)) unvisited.push(unknowns_.changed_at(change));
  }
  for (std::uint32_t watch = clean.condition_watches; watch < now.condition_watches; ++watch)
    unvisited.push(conditions_.watched_at(watch));
  for (std::uint32_t watch = clean.equation_watches; watch < now.equation_watches; ++watch)
    unvisited.push(unifier_.postponed().watched_at(watch));
  HashMap<Unknown, bool> seen;
  while (!unvisited.empty()) {
    const Unknown unknown = unvisited.pop();
    if (std::exchange(seen.find_or_add(unknown, false), true)) continue;
    if (static_cast<std::size_t>(unknown) < negation.outer_unknowns) awaited_.push(unknown);
    if (!unknowns_.is_open(unknown))
      unknowns_.add_those_in(unknowns_.node_of_solution(unknown), unvisited);
  }
}

/// What is denied has been derived, perhaps with strings attached.
bool Search::refute_negation(const RuleFrame& frame) {
  Negation& negation = negations_.back();
  const ChoicePoint& start = choices_[negation.choices];
  const Conditions::Number first_condition = start.conditions.suspended.items;
  if (!conditions_.finish(first_condition)) return false;
  if (conditions_.has_woken_goals()) {
    state_.rest = {number_of_frame(frame), negation.instruction->partner};
    return true;
  }
  if (has_solved_outer(negation) || conditions_.any_waits_from(first_condition) ||
      unifier_.postponed().any_waits_from(start.unifier.postponed.items)) {
    note_doubt(negation);
    return false;
  }
  while (choices_.size() > negation.choices) pop_choice();
  const Negation refuted = pop_negation();
  awaited_.truncate(refuted.first_awaited);
  was_cut_ = refuted.was_cut;
  note_dead_end(state_.depth, refuted.step);
  return false;
}

/// No branch is left. If one was cut for its depth, then so is the `not`, until a deeper round.
bool Search::end_negation(const RuleFrame& frame) {
  const bool is_cut = was_cut_;
  const bool may_have_missed = conditions_.may_have_missed();
  const Negation negation = pop_negation();
  was_cut_ = is_cut || negation.was_cut;
  state_.height = negation.height;
  if (!is_cut && (negation.is_doubtful || may_have_missed)) {
    Buffer<Term> terms;
    for (std::size_t at = 0; at < frame.clause->scope.size(); ++at)
      terms.push(slots_[frame.first_slot + at].body());
    static_cast<void>(index_.all_hypotheses([&](Term hypothesis) {
      terms.push(hypothesis);
      return true;
    }));
    postpone(frame, *negation.instruction, terms,
             awaited_.last(awaited_.size() - negation.first_awaited));
  }
  awaited_.truncate(negation.first_awaited);
  return !is_cut;
}

/// No dead end within a `not` is to blame for a failure.
Search::Negation Search::pop_negation() {
  const Negation negation = negations_.pop();
  blame_ = negation.blame;
  conditions_.exchange_may_have_missed(negation.may_have_missed);
  unifier_.spare_oldest(negations_.empty() ? 0 : negations_.back().outer_unknowns);
  return negation;
}

} // namespace codb::derive
