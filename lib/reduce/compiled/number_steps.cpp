#include "reduce/compiled/number_steps.hpp"

namespace codb::compiled {
namespace {

using lazy::NumberStep;
using NumberSteps = std::vector<NumberStep>;

NumberStep load_step(Register home) { return {NumberStep::Kind::load, number_of(home)}; }

/// False if it has a string, or is nested too deeply.
bool add_expression(NumberSteps& steps, const Expression& expression,
                    std::span<const Register> homes) {
  std::size_t depth = 1; // the left side of a comparison may be below it
  for (const auto [op, operand] : expression.steps) {
    if (op == Expression::Op::concatenate) return false;
    if (op == Expression::Op::metavariable) {
      steps.push_back(load_step(homes[operand]));
      ++depth;
    } else if (op == Expression::Op::literal) {
      const auto* number = std::get_if<std::int64_t>(&expression.literals[operand]);
      if (number == nullptr) return false;
      steps.push_back({NumberStep::Kind::literal, *number});
      ++depth;
    } else {
      steps.push_back({NumberStep::Kind::operate, static_cast<std::int64_t>(op)});
      --depth;
    }
    if (depth > NumberStep::deepest_stack) return false;
  }
  return true;
}

NumberSteps steps_to_calculate(const Calculation& question) {
  NumberSteps steps;
  if (const Condition* condition = question.condition) {
    if (!add_expression(steps, condition->left, question.homes) ||
        !add_expression(steps, condition->right, question.homes)) {
      return {};
    }
    steps.push_back({NumberStep::Kind::compare, static_cast<std::int64_t>(condition->relation)});
    return steps;
  }
  for (const Computed& computed : question.computed) {
    if (!add_expression(steps, computed.value, question.homes)) return {};
    if (computed.is_natural) steps.push_back({NumberStep::Kind::check_natural});
    const Register home = question.homes[number_of(computed.metavariable)];
    steps.push_back({NumberStep::Kind::store, number_of(home)});
  }
  steps.push_back({NumberStep::Kind::finish});
  return steps;
}

NumberSteps steps_to_choose(const WhichDatum& question) {
  NumberSteps steps{load_step(question.subject),
                    {NumberStep::Kind::choose, std::ssize(question.cases)}};
  for (const Datum& datum : question.cases) {
    const auto* number = std::get_if<std::int64_t>(&datum);
    if (number == nullptr) return {};
    steps.push_back({NumberStep::Kind::literal, *number});
  }
  return steps;
}

} // namespace

NumberSteps number_steps_for(const Question& question) {
  if (const auto* calculation = std::get_if<Calculation>(&question)) {
    return steps_to_calculate(*calculation);
  }
  if (const auto* which = std::get_if<WhichDatum>(&question)) return steps_to_choose(*which);
  return {};
}

} // namespace codb::compiled
