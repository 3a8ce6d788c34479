#include "reason/derive/search.hpp"

// The part of Search that runs `or`, `some` and `->`, and resumes a `not` or a `->` that has
// waited.
namespace codb::derive {

bool Search::perform_connective(const RuleFrame& frame, const Instruction& instruction) {
  if (instruction.op != Premise::Op::step) --state_.progress; // so that no side of an `or` is ahead
  switch (instruction.op) {
  case Premise::Op::either:
  case Premise::Op::otherwise:
    if (instruction.partner == 0) return true;
    push_alternative(frame,
                     is_guided() ? alternative_as_guided(frame, instruction) : instruction.partner);
    return true;
  case Premise::Op::choose:
    instantiator_.choose({frame.clause, slots_.begin() + frame.first_slot, frame.scope},
                         instruction);
    return true;
  case Premise::Op::deny:
    ++state_.progress;
    start_negation(frame, instruction);
    return true;
  case Premise::Op::denied:
    return choices_.size() > negations_.back().choices ? refute_negation(frame)
                                                       : end_negation(frame);
  default: return pose_step(frame, instruction);
  }
}

void Search::push_alternative(const RuleFrame& frame, std::uint32_t instruction,
                              std::initializer_list<Term> arguments) {
  const Continuation rest = std::exchange(state_.rest, {number_of_frame(frame), instruction});
  arguments_.clear();
  for (const Term argument : arguments) arguments_.push(OpenedTerm(argument));
  push_choice(Place::none, {});
  state_.rest = rest;
}

/// Backtracking has come to one of those.
bool Search::take_alternative(RuleNumber rewrite) {
  const RuleFrame& frame = frames_[state_.rest.frame];
  const Instruction& instruction = frame.clause->instructions[state_.rest.instruction];
  if (instruction.op != Premise::Op::step) return true;
  state_.rest = after(frame, instruction);
  const std::array sides{arguments_[0].body(), arguments_[1].body()};
  if (rewrite != no_rewrite) return take_step(rewrite, sides[0], sides[1]);
  postpone(frame, instruction, sides, {});
  return true;
}

/// There is an alternative for each reduct that fits. If a rewrite rule's condition could not be
/// decided, a last one waits for ever, so that the goal ends undecided and not in a `no`.
bool Search::pose_step(const RuleFrame& frame, const Instruction& instruction) {
  steps_.add_steps(1);
  std::array<Term, 2> sides{};
  if (is_resumed(frame, instruction)) {
    std::ranges::copy(conditions_.terms_of(conditions_.posed(frame.resumes)), sides.begin());
  } else {
    const ClauseUse use{frame.clause, slots_.begin() + frame.first_slot, frame.scope};
    std::ranges::transform(
        instantiator_.make(use, instruction.first_part, instruction.end_part, instruction.locals),
        sides.begin(), &OpenedTerm::body);
  }
  const Term start = unknowns_.resolved(sides[0]);
  const Term wanted = sides[1];
  const std::uint32_t step =
      note_goal(frame, instruction, std::array{OpenedTerm(start), OpenedTerm(wanted)});
  if (single_steps_.may_gain_steps(start)) {
    Buffer<Unknown> watched;
    unknowns_.add_those_in(start.node, watched);
    postpone(frame, instruction, sides, watched);
    return true;
  }

  const SingleSteps::Reducts reducts = single_steps_.reducts_of(start);
  const auto here = static_cast<std::uint32_t>(&instruction - frame.clause->instructions.data());
  const std::size_t choices = choices_.size();
  if (!reducts.are_all) push_alternative(frame, here, {start, wanted});
  for (std::size_t at = reducts.found.size(); at-- > 0;) {
    const auto [rewrite, reduct] = reducts.found[at];
    const Unifier::Mark before = unifier_.mark();
    const bool fits = instantiator_.unify(reduct, wanted);
    unifier_.undo(before);
    if (!fits) continue;
    push_alternative(frame, here, {reduct, wanted});
    choices_.back().rewrite = rewrite;
  }
  if (choices_.size() == choices) {
    missed_reduct_ = reducts.found.empty() ? std::nullopt : std::optional(reducts.found[0].term);
    note_dead_end(state_.depth, step);
  }
  return false; // so that backtracking takes the first alternative
}

bool Search::take_step(RuleNumber rewrite, Term reduct, Term wanted) {
  if (keeps_record_) record_.steps.back().rewrite = &single_steps_.rule(rewrite);
  return instantiator_.unify(reduct, wanted) && retry_conditions();
}

bool Search::is_resumed(const RuleFrame& frame, const Instruction& instruction) const {
  return frame.resumes != no_goal && conditions_.posed(frame.resumes).instruction == &instruction;
}

/// As `note_step`. A goal that is resumed belongs where it first stood.
std::uint32_t Search::note_goal(const RuleFrame& frame, const Instruction& instruction,
                                std::span<const OpenedTerm> terms) {
  if (!keeps_record_) return Record::none;
  Record::Step& step = record_.steps[note_step(frame, instruction, terms)];
  step.scope = frame.scope;
  if (is_resumed(frame, instruction)) {
    step.original = conditions_.posed(frame.resumes).step;
    step.parent = record_.steps[step.original].parent;
    step.context = record_.steps[step.original].context;
  }
  return last_step();
}

/// For the goal of the record's last step.
void Search::postpone(const RuleFrame& frame, const Instruction& instruction,
                      std::span<const Term> terms, std::span<const Unknown> watched) {
  if (keeps_record_) record_.steps.back().waits = true;
  if (is_resumed(frame, instruction)) return conditions_.postpone_again(frame.resumes, watched);
  conditions_.postpone({.clause = frame.clause,
                        .instruction = &instruction,
                        .first_term = 0,
                        .depth = state_.depth,
                        .step = last_step(),
                        .scope = frame.scope},
                       terms, watched);
}

/// Puts a frame for each woken goal before all that is still to be done.
void Search::resume_goals() {
  while (conditions_.has_woken_goals()) {
    has_resumed_goal_ = true;
    const Conditions::Number number = conditions_.take_woken_goal();
    const Conditions::Posed goal = conditions_.posed(number);
    const std::vector<Instruction>& instructions = goal.clause->instructions;
    const bool is_step = goal.instruction->op == Premise::Op::step;
    const auto [frames, first_slot] = live();
    frames_.truncate(frames);
    const std::size_t slots = goal.clause->scope.size();
    if (first_slot + slots > slots_.size()) slots_.resize(first_slot + slots, OpenedTerm(Term{}));
    for (std::size_t at = 0; at < slots && !is_step; ++at)
      slots_[first_slot + at] = OpenedTerm(conditions_.terms_of(goal)[at]);
    const Instruction& last = is_step ? *goal.instruction : instructions[goal.instruction->partner];
    frames_.push({goal.clause, state_.rest, first_slot, goal.scope, state_.depth, Record::none, 0,
                  blame_, last.next, number});
    state_.rest = {frames, static_cast<std::uint32_t>(goal.instruction - instructions.data())};
  }
}

} // namespace codb::derive
