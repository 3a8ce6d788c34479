#include "reduce/arithmetic.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

std::string place_of(const Rule& rule) {
  return rule.name.empty() ? "the goal" : "the rule " + quote(rule.name);
}

[[noreturn]] void fail_in(const Rule& rule, std::string_view cause) {
  throw Failure(Reason::bad_input, join("in ", place_of(rule), ": ", cause));
}

std::int64_t calculated(const Rule& rule, Expression::Op op, std::int64_t left,
                        std::int64_t right) {
  if (const auto result = checked_result(op, left, right)) return *result;
  // Nothing overflows with a zero on its right.
  fail_in(rule, right == 0 ? "division by zero" : "overflow: the result needs more than 64 bits");
}

void append_to(const Rule& rule, std::string& left, const std::string& right) {
  constexpr std::size_t longest_string = std::size_t{16} << 20U;
  if (left.size() + right.size() > longest_string) {
    throw Failure(Reason::size_limit, join("string limit of ", size_text(longest_string),
                                           " reached in ", place_of(rule)));
  }
  left += right;
}

} // namespace

Datum Calculator::evaluate(const Rule& rule, const Expression& expression, const Lookup& lookup) {
  stack_.clear();
  for (const auto [op, operand] : expression.steps) {
    if (op == Expression::Op::literal || op == Expression::Op::metavariable) {
      stack_.push_back(op == Expression::Op::literal ? expression.literals[operand]
                                                     : lookup(Level{operand}));
      continue;
    }
    Datum& left = stack_[stack_.size() - 2];
    if (auto* number = std::get_if<std::int64_t>(&left)) {
      *number = calculated(rule, op, *number, std::get<std::int64_t>(stack_.back()));
    } else {
      append_to(rule, std::get<std::string>(left), std::get<std::string>(stack_.back()));
    }
    stack_.pop_back();
  }
  return std::move(stack_.back());
}

Datum Calculator::value_of(const Rule& rule, const Computed& computed, const Lookup& lookup) {
  Datum value = evaluate(rule, computed.value, lookup);
  if (computed.is_natural) check_natural(rule, value);
  return value;
}

void Calculator::check_natural(const Rule& rule, const Datum& value) {
  const std::int64_t number = std::get<std::int64_t>(value);
  if (number < 0) fail_in(rule, join("a nat would be negative: ", number));
}

bool Calculator::holds(const Rule& rule, const Condition& condition, const Lookup& lookup) {
  const Datum left = evaluate(rule, condition.left, lookup);
  return are_related(condition.relation, left, evaluate(rule, condition.right, lookup));
}

} // namespace codb
