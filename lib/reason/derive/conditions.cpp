#include "reason/derive/conditions.hpp"

namespace codb::derive {
namespace {

bool is_lone_operand(const Expression& side) {
  return side.steps.size() == 1 && side.steps.front().op == Expression::Op::metavariable;
}

bool compares_terms(const Conditions::Posed& condition) {
  return condition.instruction->op == Premise::Op::compare_terms;
}

bool is_equation(const Conditions::Posed& condition) {
  return compares_terms(condition) && condition.instruction->premise->relation == Relation::equal;
}

} // namespace

std::span<const Term> Conditions::terms_of(const Posed& condition) const {
  const Premise& premise = *condition.instruction->premise;
  return {terms_.begin() + condition.first_term,
          premise.op == Premise::Op::compare_terms ? 2 : premise.names.size()};
}

const Conditions::Posed& Conditions::first_waiting() const {
  const auto order = [](const Suspended& one) {
    return std::pair(!one.is_waiting, one.posed.first_term);
  };
  return std::ranges::min_element(suspended_, {}, order)->posed;
}

bool Conditions::pose(Posed condition, std::span<const Opened> terms) {
  if (waiting() == 0) changes_seen_ = unknowns_.mark().solved;
  condition.first_term = static_cast<std::uint32_t>(terms_.size());
  for (const Opened& term : terms) terms_.push(term.body());
  Suspended fresh{condition};
  if (compares_terms(condition)) fresh.rest = {terms[0].body(), terms[1].body()};
  if (defers_equations_of_goal_ && condition.depth == 1 && is_equation(condition)) {
    suspended_.push(fresh);
    return true;
  }
  const Verdict verdict = judge(fresh, Persistence::brief);
  if (verdict == Verdict::holds) terms_.truncate(condition.first_term);
  return verdict != Verdict::fails && retry();
}

Conditions::Verdict Conditions::judge(Suspended condition, Persistence persistence) {
  steps_.add_steps(1);
  last_unification_.reset();
  const Verdict verdict = compares_terms(condition.posed) ? judge_terms(condition, persistence)
                                                          : judge_data(condition.posed);
  if (verdict == Verdict::fails) last_failed_ = condition.posed;
  if (verdict == Verdict::waits) suspend(condition);
  return verdict;
}

bool Conditions::is_known(const Expression& side) const {
  return std::ranges::all_of(side.steps, [&](Expression::Step step) {
    return step.op != Expression::Op::metavariable ||
           store_.shape(operands_[step.operand].node) == Shape::datum;
  });
}

Conditions::Verdict Conditions::judge_data(const Posed& condition) {
  const Instruction& instruction = *condition.instruction;
  const Premise& premise = *instruction.premise;
  operands_.clear();
  for (const Term term : terms_of(condition)) operands_.push(unknowns_.head_form(term));
  const Calculator::Lookup lookup = [this](Level operand) {
    return store_.datum(operands_[number_of(operand)].node);
  };
  const auto value_of = [&](const Expression& side) {
    return calculator_.evaluate(condition.clause->origin, side, lookup);
  };
  const bool knows_left = is_known(premise.left);
  const bool knows_right = is_known(premise.right);
  if (knows_left && knows_right) {
    const Datum left = value_of(premise.left);
    return are_related(premise.relation, left, value_of(premise.right)) ? Verdict::holds
                                                                        : Verdict::fails;
  }
  const Expression& sought = knows_left ? premise.right : premise.left;
  if (premise.relation != Relation::equal || knows_left == knows_right || !is_lone_operand(sought))
    return Verdict::waits;
  const Datum value = value_of(knows_left ? premise.left : premise.right);
  if (knows_left ? instruction.right_is_natural : instruction.left_is_natural) {
    if (premise.op == Premise::Op::compute)
      Calculator::check_natural(condition.clause->origin, value);
    if (std::get<std::int64_t>(value) < 0) return Verdict::fails;
  }
  const Term unknown = operands_[sought.steps.front().operand];
  const Unification outcome =
      unifier_.unify(unknown, closed(store_.add_datum(value), unknown.scope()));
  if (!has_failed(outcome)) return Verdict::holds;
  last_unification_ = outcome;
  return Verdict::fails;
}

Conditions::Verdict Conditions::judge_terms(Suspended& condition, Persistence persistence) {
  using Outcome = Equations::Outcome;
  if (!is_equation(condition.posed)) {
    const Outcome outcome = equations_.test(condition.rest, persistence);
    if (outcome == Outcome::identical) return Verdict::fails;
    return outcome == Outcome::different ? Verdict::holds : Verdict::waits;
  }
  const Outcome outcome = equations_.solve(condition.rest, persistence);
  if (outcome == Outcome::unsettled) return Verdict::waits;
  if (outcome != Outcome::different) return Verdict::holds;
  last_unification_ = equations_.failure();
  return Verdict::fails;
}

/// It has just been judged, so its terms or its operands are resolved.
void Conditions::suspend(const Suspended& condition) {
  watched_.clear();
  if (compares_terms(condition.posed)) {
    unknowns_.add_those_in(condition.rest.left.node, watched_);
    unknowns_.add_those_in(condition.rest.right.node, watched_);
  } else {
    for (const Term operand : operands_) unknowns_.add_those_in(operand.node, watched_);
  }
  for (const Unknown unknown : watched_)
    watches_.add(unknown, static_cast<std::uint32_t>(suspended_.size()));
  suspended_.push({condition.posed, condition.rest});
}

void Conditions::wake(std::uint32_t place) {
  if (std::exchange(suspended_[place].is_waiting, false)) woken_.push(place);
}

bool Conditions::retry_watchers(Persistence persistence) {
  while (changes_seen_ < unknowns_.mark().solved) {
    const std::size_t first = woken_.size();
    for (const std::size_t end = unknowns_.mark().solved; changes_seen_ < end; ++changes_seen_)
      watches_.take(unknowns_.changed_at(changes_seen_), [&](std::uint32_t place) { wake(place); });
    if (!judge_woken(first, persistence)) return false;
  }
  return true;
}

/// In the order in which they were posed, so that `n != 0` still guards `k == 1 / n`.
bool Conditions::judge_woken(std::size_t first, Persistence persistence) {
  const std::span<std::uint32_t> places(woken_.begin() + first, woken_.end());
  std::ranges::sort(places, {},
                    [&](std::uint32_t place) { return suspended_[place].posed.first_term; });
  return std::ranges::none_of(places, [&](std::uint32_t place) {
    return judge(suspended_[place], persistence) == Verdict::fails;
  });
}

Buffer<Equation> Conditions::waiting_equations(std::size_t first) const {
  Buffer<Equation> found;
  for (const auto& [posed, rest, is_waiting] : suspended_.last(suspended_.size() - first)) {
    if (is_waiting && is_equation(posed)) found.push(rest);
  }
  return found;
}

/// Unifying unsettled parts as they stand is a guess. It counts only if it settles everything;
/// otherwise it is taken back, and the conditions still wait.
bool Conditions::finish_equations() {
  constexpr Persistence persistence = Persistence::to_the_limit;
  const std::size_t first_woken = woken_.size();
  const auto first = static_cast<std::uint32_t>(suspended_.size());
  for (std::uint32_t place = 0; place < first; ++place) wake(place);
  bool holds = judge_woken(first_woken, persistence) && retry_watchers(persistence);
  while (holds && equations_.assign_unsettled(waiting_equations(first)))
    holds = retry_watchers(persistence);
  if (!holds || waiting() == 0) return holds;

  const Unifier::Mark unifier_before = unifier_.mark();
  const Mark before = mark();
  while (holds && waiting() > 0) {
    const Buffer<Equation> equations = waiting_equations(first);
    holds = (equations_.assign_unsettled(equations) || equations_.unify_unsettled(equations)) &&
            retry_watchers(persistence);
  }
  may_have_missed_ = may_have_missed_ || holds;
  if (holds) return true;
  unifier_.undo(unifier_before);
  undo(before);
  return true;
}

} // namespace codb::derive
