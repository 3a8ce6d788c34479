#pragma once

#include "language/rule.hpp"

#include <functional>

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

/// One operation on numbers. It fails as a Calculator does.
[[nodiscard]] std::int64_t calculated(const Rule& rule, Expression::Op op, std::int64_t left,
                                      std::int64_t right);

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
