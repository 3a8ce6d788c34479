#pragma once

#include "language/rule.hpp"

#include <functional>
#include <optional>

namespace codb {

/// Whether `left relation right` holds, for two data or two numbers.
template <class Value>
[[nodiscard]] bool are_related(Relation relation, const Value& left, const Value& right) {
  switch (relation) {
  case Relation::equal: return left == right;
  case Relation::unequal: return left != right;
  case Relation::less: return left < right;
  case Relation::at_most: return left <= right;
  case Relation::greater: return left > right;
  case Relation::at_least: return left >= right;
  }
  return false;
}

/// One operation on numbers, or nothing at an overflow or a division by zero. Division rounds down,
/// so a remainder has the sign of the divisor.
[[nodiscard]] inline std::optional<std::int64_t>
checked_result(Expression::Op op, std::int64_t left, std::int64_t right) {
  std::int64_t result = 0;
  const auto unless = [&](bool overflows) {
    return overflows ? std::nullopt : std::optional(result);
  };
  switch (op) {
  case Expression::Op::add: return unless(__builtin_add_overflow(left, right, &result));
  case Expression::Op::subtract: return unless(__builtin_sub_overflow(left, right, &result));
  case Expression::Op::multiply: return unless(__builtin_mul_overflow(left, right, &result));
  default: break;
  }
  if (right == -1 && op == Expression::Op::remainder) return 0;
  if (right == 0 || (right == -1 && left == INT64_MIN)) return std::nullopt;
  const bool rounds_up = left % right != 0 && (left < 0) != (right < 0);
  if (op == Expression::Op::divide) return left / right - (rounds_up ? 1 : 0);
  return left % right + (rounds_up ? right : 0);
}

/// Evaluates the arithmetic in a rule, such as the `n + 1` of a right side or a condition.
/// Overflow, division by zero and a negative `nat` are thrown as a Failure that names the rule.
class Calculator {
public:
  /// Gives the datum that a metavariable stands for.
  using Lookup = std::function<Datum(Level)>;

  [[nodiscard]] Datum value_of(const Rule& rule, const Computed& computed, const Lookup& lookup);
  /// For a condition that compares data, and not terms.
  [[nodiscard]] bool holds(const Rule& rule, const Condition& condition, const Lookup& lookup);
  [[nodiscard]] Datum evaluate(const Rule& rule, const Expression& expression,
                               const Lookup& lookup);
  static void check_natural(const Rule& rule, const Datum& value);

private:
  std::vector<Datum> stack_;
};

} // namespace codb
