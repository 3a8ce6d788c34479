#include "reduce/stepwise/rules.hpp"

namespace codb {

Rules::Rules(Store& store, std::span<const Rule> rules, Budget* steps)
    : Calculus(store), rules_(store, rules), steps_(steps), matcher_(store, substituter()),
      hints_(store) {}

void Rules::extend_reach(Label head) {
  for (const RuleNumber rule : rules_.with_head(head)) {
    const Pattern& pattern = rules_.pattern(rule);
    reach_ = std::max(reach_, pattern.reach());
    pattern.for_each_label([&](Label label, std::uint32_t depth) {
      const auto number = static_cast<std::size_t>(label);
      if (number >= reach_by_label_.size()) reach_by_label_.resize(number + 1);
      reach_by_label_[number] = std::max(reach_by_label_[number], depth);
    });
  }
  const auto number = static_cast<std::size_t>(head);
  is_head_met_.resize(std::max(is_head_met_.size(), number + 1));
  is_head_met_[number] = true;
}

std::uint32_t Rules::reach_for(Label label) const {
  if (has_full_reach_) return reach_;
  const auto number = static_cast<std::size_t>(label);
  return number < reach_by_label_.size() ? reach_by_label_[number] : 0;
}

Match Rules::match(Term term) {
  const Label head = store().label(term.node);
  const std::span<const RuleNumber> candidates = rules_.with_head(head);
  if (candidates.empty()) return {};
  const auto number = static_cast<std::size_t>(head);
  if (number >= is_head_met_.size() || !is_head_met_[number]) [[unlikely]]
    extend_reach(head);
  return try_rules({whole(term.node, term.thinning.kept()), candidates});
}

Match Rules::try_rules(Attempt attempt) {
  Match& nearest = attempt.nearest;
  for (; !attempt.untried.empty(); attempt.untried = attempt.untried.subspan(1)) {
    const Match match = matcher_.match(rules_.pattern(attempt.untried.front()), attempt.term);
    if (match.found) {
      take_images(attempt.term.scope());
      attempt.condition = 0;
      if (const std::optional<Match> answer = try_conditions(attempt)) return *answer;
    }
    nearest.awaits_dropped_variable |= match.awaits_dropped_variable;
    nearest.awaits_size_change = std::min(nearest.awaits_size_change, match.awaits_size_change);
  }
  return nearest;
}

/// Nothing if one of them fails.
std::optional<Match> Rules::try_conditions(Attempt attempt) {
  const Rule& rule = rules_.rule(attempt.untried.front());
  for (; attempt.condition < rule.conditions.size(); ++attempt.condition) {
    const Condition& condition = rule.conditions[attempt.condition];
    if (condition.first_term && steps_ != nullptr && !suspended_.empty()) steps_->add_conditions(1);
    compute(rule, condition.computed, attempt.term.scope());
    if (condition.first_term)
      return await(attempt, rules_.sides(attempt.untried.front())[condition.subject_side()]);
    if (!condition.names_datum() && !calculator_.holds(rule, condition, data_of_images()))
      return std::nullopt;
  }
  matched_ = attempt.untried.front();
  return Match{.found = true};
}

Match Rules::await(const Attempt& attempt, Term term) {
  awaited_ = instance_of(term, attempt.term.scope());
  suspended_.push(attempt);
  for (const Term image : images_) suspended_images_.push(image);
  return {.awaits_normal_form = true};
}

Match Rules::resume(Term normal_form) {
  Attempt attempt = suspended_.pop();
  const StoredRule& stored = rules_.stored(attempt.untried.front());
  const Rule& rule = stored.rule;
  images_.clear();
  for (const Term image : suspended_images_.last(rule.metavariables.size())) images_.push(image);
  suspended_images_.drop(images_.size());

  const Condition& condition = rule.conditions[attempt.condition];
  const bool is_subject = !attempt.first_normal_form;
  if (is_subject) attempt.first_normal_form = normal_form;
  const Term subject = attempt.first_normal_form.value_or(normal_form);
  bool are_equal = false;
  if (condition.has_pattern()) {
    // To match again for each known part is simpler than to keep what the first match found.
    const ConditionPattern& pattern = *stored.patterns[attempt.condition];
    are_equal = matcher_.match(pattern.pattern, subject).found;
    const std::span<const Term> found = matcher_.images();
    if (!is_subject)
      are_equal = are_alike(found[number_of(pattern.place_of(attempt.known_part++))], normal_form);
    if (are_equal && attempt.known_part < pattern.known_parts.size())
      return await(attempt, pattern.known_parts[attempt.known_part]);
    if (are_equal) {
      for (const Level level : condition.fresh) images_[number_of(level)] = found[number_of(level)];
    }
  } else if (is_subject) {
    return await(attempt, stored.sides[condition.pattern_side()]);
  } else {
    are_equal = are_alike(subject, normal_form);
  }
  attempt.first_normal_form.reset();
  attempt.known_part = 0;
  // Unless the rules are confluent, any step below the term may change what was found.
  attempt.nearest.awaits_size_change = 0;
  if (are_equal == (condition.relation == Relation::equal)) {
    ++attempt.condition;
    if (const std::optional<Match> answer = try_conditions(attempt)) return *answer;
  }
  attempt.untried = attempt.untried.subspan(1);
  return try_rules(attempt);
}

bool Rules::are_alike(Term one, Term other) {
  return one.thinning == other.thinning && hints_.erase(one.node) == hints_.erase(other.node);
}

std::string_view Rules::awaiting_rule() const {
  if (suspended_.empty()) return {};
  return rules_.rule(suspended_.back().untried.front()).name;
}

/// Substitution wants a term even for a metavariable that has not been computed or bound yet.
void Rules::take_images(Width support) {
  images_.clear();
  for (const Term image : matcher_.images()) {
    images_.push(image.node != no_node ? image : closed(store().add_unit(Label::cut), support));
  }
}

void Rules::compute(const Rule& rule, std::span<const Computed> computed, Width support) {
  for (const Computed& one : computed) {
    const Datum value = calculator_.value_of(rule, one, data_of_images());
    images_[number_of(one.metavariable)] = closed(store().add_datum(value), support);
  }
}

Calculator::Lookup Rules::data_of_images() const {
  return [this](Level level) { return store().datum(images_[number_of(level)].node); };
}

/// The side is put after the redex's own support, and its metavariables substituted away.
Term Rules::instance_of(Term side, Width support) {
  const Thinning outside = Thinning::none(support);
  const Term instance = substituter().substitute(
      {side.node, concatenate(outside, side.thinning)},
      concatenate(outside, Thinning::identity(side.scope())), images_.last(images_.size()));
  return in_scope(instance, support);
}

Term Rules::contract(Term redex) {
  const Width support = redex.thinning.kept();
  const StoredRule& stored = rules_.stored(matched_);
  compute(stored.rule, stored.rule.computed, support);
  return weaken(instance_of(stored.sides[1], support), redex.thinning);
}

void Rules::show_roots(Compaction& compaction) {
  rules_.show_roots(compaction);
  for (Attempt& attempt : suspended_) {
    compaction.visit(attempt.term);
    if (attempt.first_normal_form) compaction.visit(*attempt.first_normal_form);
  }
  compaction.visit_each(suspended_images_);
  matcher_.forget();
  hints_.forget();
}

} // namespace codb
