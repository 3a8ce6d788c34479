#include "reason/overlaps/rule_instance.hpp"

#include "reason/overlaps/stable_patterns.hpp"
#include "reduce/arithmetic.hpp"

#include <array>

namespace codb {

RuleInstance::RuleInstance(Unknowns& unknowns, const RuleIndex& rules, RuleNumber number,
                           Width scope)
    : unknowns_(unknowns), rules_(rules), number_(number), rule_(rules.rule(number)),
      sides_(rules.sides(number)), scope_(scope) {
  for (const Variable& metavariable : rule_.metavariables) {
    images_.push_back(
        unknowns.add_image(static_cast<Width>(metavariable.kind.parameters.size()), scope));
  }
}

Term RuleInstance::of_left_side(Term part) {
  const auto bound = static_cast<Width>(part.scope() - images_.size());
  std::vector<Term> images;
  for (const Term image : images_) images.push_back(in_scope(image, scope_ + bound));
  for (Width at = 0; at < bound; ++at)
    images.push_back(variable(Level{scope_ + at}, scope_ + bound));
  return unknowns_.instance(part, images, scope_ + bound);
}

Term RuleInstance::right_side() {
  for (const Condition& condition : rule_.conditions) compute(condition.computed);
  compute(rule_.computed);
  return side(1);
}

void RuleInstance::add_constraints(std::vector<Constraint>& constraints) {
  for (std::size_t at = 0; at < rule_.conditions.size(); ++at) {
    const Condition& condition = rule_.conditions[at];
    compute(condition.computed);
    if (condition.first_term) {
      const bool is_plain = condition.has_pattern() &&
                            rules_.stored(number_).patterns[at]->known_parts.empty() &&
                            is_stable_pattern(rules_, number_, at);
      constraints.push_back({condition.relation, false, side(condition.subject_side()),
                             side(condition.pattern_side()), condition.has_pattern(), is_plain});
    } else {
      constraints.push_back(
          {condition.relation, true, value_of(condition.left), value_of(condition.right)});
    }
  }
}

std::vector<ExtraVariable> RuleInstance::extra_variables() const {
  std::vector<ExtraVariable> extra;
  for (const Condition& condition : rule_.conditions) {
    if (!condition.has_pattern()) continue;
    for (const Level level : condition.fresh) {
      const Term flexible = open_argument(unknowns_.store(), images_[number_of(level)]).body;
      extra.push_back(
          {unknowns_.at_head_of(flexible.node), &rule_.metavariables[number_of(level)].kind});
    }
  }
  return extra;
}

Term RuleInstance::side(std::size_t place) {
  return unknowns_.resolved(unknowns_.instance(sides_[place], images_, scope_));
}

void RuleInstance::compute(std::span<const Computed> computed) {
  for (const Computed& each : computed)
    images_[number_of(each.metavariable)] = value_of(each.value);
}

Term RuleInstance::value_of(const Expression& expression) {
  std::vector<Term> stack;
  for (const auto [op, operand] : expression.steps) {
    if (op == Expression::Op::literal) {
      stack.push_back(closed(unknowns_.store().add_datum(expression.literals[operand]), scope_));
    } else if (op == Expression::Op::metavariable) {
      stack.push_back(unknowns_.resolved(images_[operand]));
    } else {
      const Term right = stack.back();
      stack.pop_back();
      stack.back() = combined(op, stack.back(), right);
    }
  }
  return stack.back();
}

Term RuleInstance::combined(Expression::Op op, Term left, Term right) {
  Store& store = unknowns_.store();
  const auto as_written = [&] {
    const Term operation = closed(store.add_datum(static_cast<std::int64_t>(op)), scope_);
    return construct(store, arithmetic_label, std::array{operation, left, right}, scope_);
  };
  if (store.shape(left.node) != Shape::datum || store.shape(right.node) != Shape::datum)
    return as_written();
  const Expression known{{{Expression::Op::literal, 0}, {Expression::Op::literal, 1}, {op, 0}},
                         {store.datum(left.node), store.datum(right.node)}};
  try {
    return closed(store.add_datum(Calculator().value_of(rule_, {Level{}, known}, {})), scope_);
  } catch (const Failure&) {
    return as_written(); // it has no value, so nothing must be concluded from it
  }
}

} // namespace codb
