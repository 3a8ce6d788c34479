#include "reason/derive/conditions/conditions.hpp"

namespace codb::derive {
namespace {

bool is_lone_operand(const Expression& side) {
  return side.steps.size() == 1 && side.steps.front().op == Expression::Op::metavariable;
}

bool compares_terms(const Conditions::Posed& condition) {
  return condition.instruction->op == Premise::Op::compare_terms;
}

bool is_goal(const Conditions::Posed& condition) {
  const Premise::Op op = condition.instruction->op;
  return op == Premise::Op::deny || op == Premise::Op::step;
}

bool is_equation(const Conditions::Posed& condition) {
  return compares_terms(condition) && condition.instruction->premise->relation == Relation::equal;
}

} // namespace

bool has_equation_before_judgement(std::span<const Premise> premises, const Reduction& reduction) {
  if (!reduction.rules || reduction.rules->empty()) return false;
  const auto equation = std::ranges::find_if(premises, [](const Premise& premise) {
    return premise.op == Premise::Op::compare_terms && premise.relation == Relation::equal;
  });
  return std::any_of(equation, premises.end(),
                     [](const Premise& premise) { return premise.op == Premise::Op::prove; });
}

std::span<const Term> Conditions::terms_of(const Posed& condition) const {
  return {terms_.begin() + condition.first_term, condition.term_count};
}

bool Conditions::pose(Posed condition, std::span<const OpenedTerm> terms) {
  suspended_.skip_past_changes();
  condition.first_term = static_cast<std::uint32_t>(terms_.size());
  condition.term_count = static_cast<std::uint32_t>(terms.size());
  for (const OpenedTerm& term : terms) terms_.push(term.body());
  Suspended fresh{condition};
  if (compares_terms(condition)) fresh.rest = {terms[0].body(), terms[1].body()};
  if (defers_equations_of_goal_ && condition.depth == 1 && is_equation(condition)) {
    suspended_.add(fresh, condition.first_term, {});
    return true;
  }
  const Verdict verdict = judge(fresh, Persistence::brief);
  if (verdict == Verdict::holds) terms_.truncate(condition.first_term);
  return verdict != Verdict::fails && retry();
}

void Conditions::postpone(Posed goal, std::span<const Term> terms,
                          std::span<const Unknown> watched) {
  suspended_.skip_past_changes();
  goal.first_term = static_cast<std::uint32_t>(terms_.size());
  goal.term_count = static_cast<std::uint32_t>(terms.size());
  for (const Term term : terms) terms_.push(term);
  suspended_.add({goal}, goal.first_term, watched);
}

void Conditions::postpone_again(Number goal, std::span<const Unknown> watched) {
  suspended_.skip_past_changes();
  suspended_.add(suspended_[goal], suspended_.priority_of(goal), watched);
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

/// The condition has just been judged, so its terms or its operands are resolved.
void Conditions::suspend(const Suspended& condition) {
  watched_.clear();
  if (compares_terms(condition.posed)) {
    unknowns_.add_those_in(condition.rest.left.node, watched_);
    unknowns_.add_those_in(condition.rest.right.node, watched_);
  } else {
    for (const Term operand : operands_) unknowns_.add_those_in(operand.node, watched_);
  }
  suspended_.add(condition, condition.posed.first_term, watched_);
}

bool Conditions::retry_watchers(Persistence persistence) {
  for (auto woken = suspended_.wake(); !woken.empty(); woken = suspended_.wake()) {
    if (!judge_all(woken, persistence)) return false;
  }
  return true;
}

bool Conditions::judge_all(std::span<const Number> woken, Persistence persistence) {
  return std::ranges::none_of(woken, [&](Number number) {
    if (!is_goal(posed(number))) return judge(suspended_[number], persistence) == Verdict::fails;
    woken_goals_.push(number);
    return false;
  });
}

void Conditions::add_unknowns_to_compute(Buffer<Unknown>& found) const {
  suspended_.for_each_waiting(0, [&](const Suspended& condition) {
    const Premise& premise = *condition.posed.instruction->premise;
    if (premise.relation != Relation::equal ||
        is_lone_operand(premise.left) == is_lone_operand(premise.right)) {
      return;
    }
    const Expression& sought = is_lone_operand(premise.left) ? premise.left : premise.right;
    const Term term = unknowns_.head_form(terms_of(condition.posed)[sought.steps.front().operand]);
    if (unknowns_.is_flexible(term)) found.push(unknowns_.at_head_of(term.node));
  });
}

Buffer<Equation> Conditions::waiting_equations(Number first) const {
  Buffer<Equation> found;
  suspended_.for_each_waiting(first, [&](const Suspended& condition) {
    if (is_equation(condition.posed)) found.push(condition.rest);
  });
  return found;
}

/// Unifying unsettled parts as they stand is a guess. It counts only if it settles everything;
/// otherwise it is taken back, and the conditions still wait.
bool Conditions::finish_equations(Number oldest) {
  constexpr Persistence persistence = Persistence::to_the_limit;
  const Number first = suspended_.next_number();
  const auto is_condition = [](const Suspended& one) { return !is_goal(one.posed); };
  bool holds = judge_all(suspended_.wake_from(oldest, is_condition), persistence) &&
               retry_watchers(persistence);
  while (holds && !has_woken_goals() && equations_.assign_unsettled(waiting_equations(first)))
    holds = retry_watchers(persistence);
  if (!holds || has_woken_goals() || !any_waits_from(oldest)) return holds;

  const Unifier::Mark unifier_before = unifier_.mark();
  const Mark before = mark();
  while (holds && !has_woken_goals() && any_waits_from(oldest)) {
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
