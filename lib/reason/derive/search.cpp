#include "reason/derive/search.hpp"

namespace codb::derive {
namespace {

std::uint32_t size_of(const auto& items) { return static_cast<std::uint32_t>(items.size()); }

} // namespace

Search::Search(const Query& query, Problem& problem, Budget& steps, Keeps keeps)
    : unknowns_(problem.unknowns()), steps_(steps), keeps_record_(keeps == Keeps::record),
      unifier_(unknowns_), instantiator_(query.clause_set, problem, unifier_),
      index_(query.clause_set), conditions_(unknowns_, unifier_, query.reduction, steps),
      single_steps_(query.clause_set, query.goal, problem, query.reduction, steps) {
  record_.instantiator = &instantiator_;
  const Width constants = unknowns_.constants();
  for (std::size_t slot = 0; slot < query.goal.scope.size(); ++slot)
    slots_.push(OpenedTerm(unknowns_.bare(unknowns_.add(), constants)));
  frames_.push({&query.goal,
                {no_frame, 0},
                0,
                constants,
                0,
                Record::none,
                0,
                {},
                size_of(query.goal.instructions)});
  if (query.goal.instructions.empty()) state_.rest.frame = no_frame;
  calls_.push({0, 0, 0, 0, 0, GoalHas::open_unknown, false, false, false, unknowns_.mark()});
  push_choice(Place::none, {});
}

void Search::restart(std::uint32_t most_depth) {
  while (!negations_.empty()) pop_negation();
  awaited_.clear();
  while (choices_.size() > 1) pop_choice();
  undo_to(choices_.back());
  most_depth_ = most_depth;
  is_under_way_ = is_stopped_ = was_cut_ = has_forgotten_choices_ = has_resumed_goal_ = false;
  dead_ends_ = 0;
  blame_ = {};
  frames_[0].reached = 0;
  exits_.clear();
}

Search::Result Search::next() {
  bool has_failed = std::exchange(is_under_way_, true);
  while (true) {
    if (is_under_negation() && !is_stopped_) [[unlikely]] {
      has_failed = !advance_under_negation(has_failed);
      continue;
    }
    if (has_failed && !backtrack()) return is_stopped_ ? Result::stopped : Result::exhausted;
    if (conditions_.has_woken_goals()) [[unlikely]]
      resume_goals();
    if (collector_ && !has_resumed_goal_ &&
        collector_->is_due([this] { return bytes_on_stacks(); })) [[unlikely]]
      make_room();
    const bool is_at_end = state_.rest.frame == no_frame;
    has_failed = is_at_end ? !finish() : !advance();
    if (is_at_end && !has_failed && !conditions_.has_woken_goals()) break;
  }
  ++(waiting() == 0 ? derived_ : undecided_);
  return waiting() == 0 ? Result::derived : Result::undecided;
}

bool Search::advance() {
  pulse_.beat();
  // The reference stays valid until the premise has been built; then a new frame may replace it.
  RuleFrame& frame = frames_[state_.rest.frame];
  const Instruction& instruction = frame.clause->instructions[state_.rest.instruction];
  reach(frame, state_.rest.instruction, instruction.follows_failure);
  // Last-call optimisation: once its last premise is built, the frame is free for that premise.
  state_.rest.instruction = instruction.next;
  if (instruction.next == frame.end) state_.rest = frame.caller;
  return perform(frame, instruction);
}

bool Search::finish() {
  reach(frames_[0], frames_[0].end, false);
  if (conditions_.finish()) return true;
  note_dead_end(conditions_.last_failed().depth, conditions_.last_failed().step);
  return false;
}

/// All the frame's instructions before this one have succeeded, or are alternatives to it.
void Search::reach(RuleFrame& frame, std::uint32_t instruction, bool follows_failure) {
  if (calls_[state_.call].depth > frame.depth) end_calls(frame.depth);
  is_moot_ = calls_[state_.call].is_moot || instruction + 1 < frame.reached;
  if (instruction < frame.reached) return;
  frame.reached = instruction + 1;
  if (!is_moot_ && !follows_failure) blame_ = frame.blame_before;
}

bool Search::perform(const RuleFrame& frame, const Instruction& instruction) {
  const ClauseUse use{frame.clause, slots_.begin() + frame.first_slot, frame.scope};
  if (instruction.has_first_use && frame.resumes == no_goal)
    instantiator_.add_unknowns(use, instruction.first_part, instruction.end_part);
  state_.scope = frame.scope + instruction.locals;
  state_.depth = frame.depth + 1;
  ++state_.progress;
  switch (instruction.op) {
  case Premise::Op::prove:
    take_goal(use, instruction);
    if (keeps_record_) {
      const OpenedTerm goal(instantiator_.constructed(state_.judgement, arguments_, state_.scope));
      note_step(frame, instruction, {&goal, 1});
      before_goal_ = unifier_.mark();
    }
    start_call(frame.depth > 0 && instruction.next == frame.end);
    return is_guided() ? prove_as_guided(*frame.clause, instruction) : prove();
  case Premise::Op::assume: {
    take_goal(use, instruction);
    const OpenedTerm hypothesis(
        instantiator_.constructed(state_.judgement, arguments_, state_.scope));
    index_.assume(state_.judgement, hypothesis.body(), keys_);
    state_.context = note_step(frame, instruction, {&hypothesis, 1});
    return true;
  }
  case Premise::Op::introduce: state_.context = note_step(frame, instruction, {}); return true;
  case Premise::Op::discharge: index_.discharge(); [[fallthrough]];
  case Premise::Op::forget:
    if (keeps_record_) state_.context = record_.steps[state_.context].context;
    return true;
  case Premise::Op::compare_terms:
  case Premise::Op::compare_data:
  case Premise::Op::compute: break;
  default: return perform_connective(frame, instruction);
  }
  const auto terms =
      instantiator_.make(use, instruction.first_part, instruction.end_part, instruction.locals);
  if (conditions_.pose(
          {frame.clause, &instruction, 0, state_.depth, note_step(frame, instruction, terms)},
          terms))
    return true;
  note_dead_end(conditions_.last_failed().depth, conditions_.last_failed().step);
  return false;
}

/// A rule's premise is never built as a node, only its arguments.
void Search::take_goal(const ClauseUse& use, const Instruction& instruction) {
  const Part& root = use.clause->parts[instruction.first_part];
  const bool is_given = root.op == Part::Op::given;
  std::span<const OpenedTerm> arguments = instantiator_.make(
      use, instruction.first_part + (is_given ? 0 : 1), instruction.end_part, instruction.locals);
  state_.judgement = is_given ? unknowns_.store().label(arguments.front().node) : root.label;
  if (is_given) {
    if (state_.judgement < Label::first_described || state_.judgement == unknown_label)
      throw Failure(Reason::bad_input, "expected a judgement, but this goal is a variable");
    arguments = instantiator_.arguments_of(arguments.front().body());
  }
  arguments_.clear();
  for (const OpenedTerm& argument : arguments) arguments_.push(argument);
  keys_ = instantiator_.keys_of(arguments_, state_.scope);
}

bool Search::prove() {
  ClauseIndex::Cursor cursor = index_.find(state_.judgement, keys_);
  const Place first = index_.next(cursor, keys_);
  if (first != Place::none && state_.depth > most_depth_) {
    was_cut_ = true;
    return false;
  }
  // A goal that no clause can fit fails at any depth, so a `not` around it needs no deeper round.
  if (first != Place::none) state_.height = std::max(state_.height, state_.depth);
  return try_from(first, cursor, false);
}

bool Search::try_from(Place clause, ClauseIndex::Cursor cursor, bool has_fitted) {
  while (clause != Place::none) {
    steps_.add_steps(1);
    if (steps_.steps() >= most_steps_) {
      is_stopped_ = true;
      return false;
    }
    const Place following =
        is_guided() ? guide_->take_next(state_.guide, clause) : index_.next(cursor, keys_);
    if (following != Place::none) push_choice(following, cursor);
    if (enter(index_[clause])) return retry_conditions();
    if (following == Place::none) break;
    pulse_.beat();
    undo_to(choices_.back());
    pop_choice();
    clause = following;
  }
  if (!has_fitted) note_dead_end(state_.depth, last_step());
  return false;
}

bool Search::enter(const ClauseIndex::Candidate& entry) {
  if (keeps_record_) record_.steps.back().rule = entry.rule;
  if (entry.rule == nullptr) {
    return std::ranges::equal(arguments_, arguments_of(entry), [&](auto& goal, auto& assumed) {
      return instantiator_.unify(goal.body(), assumed.body());
    });
  }
  const auto [frames, first_slot] = live();
  frames_.truncate(frames);
  const Clause& rule = *entry.rule;
  if (const std::size_t end = first_slot + rule.scope.size(); end > slots_.size())
    slots_.resize(end, OpenedTerm(Term{}));
  if (!instantiator_.match({&rule, slots_.begin() + first_slot, state_.scope}, arguments_))
    return false;
  if (rule.instructions.empty()) return true;
  frames_.push({&rule, state_.rest, first_slot, state_.scope, state_.depth, last_step(), 0, blame_,
                size_of(rule.instructions)});
  state_.rest = {frames, 0};
  return true;
}

std::span<const OpenedTerm> Search::arguments_of(const ClauseIndex::Candidate& hypothesis) {
  return instantiator_.arguments_of(in_scope(hypothesis.hypothesis, state_.scope));
}

bool Search::retry_conditions() {
  if (conditions_.retry()) return true;
  note_dead_end(conditions_.last_failed().depth, conditions_.last_failed().step);
  return false;
}

bool Search::backtrack() {
  while (!is_stopped_) {
    pulse_.beat();
    if (!exits_.empty()) skip_needless_choices();
    if (choices_.size() == 1 && has_forgotten_choices_) throw Forgotten();
    if (choices_.size() == 1) break;
    const ChoicePoint& choice = choices_.back();
    undo_to(choice);
    is_moot_ = calls_[state_.call].is_moot;
    arguments_.clear();
    for (std::size_t at = choice.first_argument; at < saved_arguments_.size(); ++at)
      arguments_.push(saved_arguments_[at]);
    keys_ = choice.keys;
    const Place clause = choice.clause;
    const ClauseIndex::Cursor cursor = choice.cursor;
    const RuleNumber rewrite = choice.rewrite;
    pop_choice();
    if (is_under_negation()) rewind_negation();
    if (clause == Place::none ? take_alternative(rewrite) : try_from(clause, cursor, true))
      return true;
  }
  return false;
}

/// A frame stays only while it has premises to come, or a choice may bring those back.
Search::Live Search::live() const {
  const Live chosen = choices_.empty() ? Live{0, 0} : choices_.back().live;
  if (state_.rest.frame == no_frame || state_.rest.frame < chosen.frames) return chosen;
  const RuleFrame& caller = frames_[state_.rest.frame];
  return {state_.rest.frame + 1, caller.first_slot + size_of(caller.clause->scope)};
}

void Search::push_choice(Place clause, ClauseIndex::Cursor cursor) {
  choices_.push({state_, keys_, clause, cursor, unifier_.mark(), index_.mark(), conditions_.mark(),
                 size_of(saved_arguments_), live(), size_of(calls_), size_of(record_.steps)});
  for (const OpenedTerm& argument : arguments_) saved_arguments_.push(argument);
}

/// `choice` must be the newest choice point.
void Search::undo_to(const ChoicePoint& choice) {
  state_ = choice.state;
  unifier_.undo(choice.unifier);
  index_.undo(choice.hypotheses);
  conditions_.undo(choice.conditions);
  if (keeps_record_) record_.truncate(choice.steps);
}

void Search::pop_choice() {
  saved_arguments_.truncate(choices_.back().first_argument);
  choices_.drop(1);
}

/// Of equally deep dead ends, the likeliest fault is the one with most premises started before it,
/// and of those the first.
void Search::note_dead_end(std::uint32_t depth, std::uint32_t step) {
  ++dead_ends_;
  if (!is_moot_ && std::pair(depth, state_.progress) > std::pair(blame_.depth, blame_.progress))
    blame_ = {dead_ends_, depth, state_.progress};
  if (dead_ends_ != last_dead_end_) return;
  is_stopped_ = true;
  failed_step_ = step;
}

std::uint32_t Search::note_step(const RuleFrame& frame, const Instruction& instruction,
                                std::span<const OpenedTerm> terms) {
  if (!keeps_record_) return Record::none;
  const auto& source = instruction.name_source;
  const bool is_denied = is_under_negation() && negations_.back().frame == number_of_frame(frame);
  record_.steps.push({&instruction, frame.clause, nullptr,
                      is_denied ? negations_.back().step : frame.step, state_.context,
                      size_of(record_.terms),
                      source ? slots_[frame.first_slot + source->slot].hint : Hint::none});
  for (const OpenedTerm& term : terms) record_.terms.push(term.body());
  return last_step();
}

} // namespace codb::derive
