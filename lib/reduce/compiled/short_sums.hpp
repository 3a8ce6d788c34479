#pragma once

#include "language/rule.hpp"
#include "reduce/compiled/rows.hpp"

#include <array>
#include <optional>
#include <span>
#include <utility>

// A fast path. Most arithmetic in rules is `a` or `a op b` on small numbers, which is called a
// *short sum* whatever the operation. A Calculation holds a flat copy of those, since following a
// rule's own pointers misses the processor's cache once there are many rules.
namespace codb::compiled {

struct ShortSum {
  struct Operand {
    Register home = Register::none;
    std::int32_t literal = 0; ///< if it is in no register
  };

  std::array<Operand, 2> operands{};
  Expression::Op op = Expression::Op::add;
  Register target = Register::none;
  bool is_natural = false;

  /// Nothing if `expression` is longer, or has a string or a large literal.
  static std::optional<ShortSum> of(const Expression& expression, std::span<const Register> homes) {
    const std::vector<Expression::Step>& steps = expression.steps;
    if (steps.size() != 1 && steps.size() != 3) return std::nullopt;
    ShortSum sum;
    if (steps.size() == 3) sum.op = steps.back().op;
    for (std::size_t at = 0; at < std::min(steps.size(), sum.operands.size()); ++at) {
      if (steps[at].op == Expression::Op::metavariable) {
        sum.operands.at(at).home = homes[steps[at].operand];
        continue;
      }
      const auto* number = std::get_if<std::int64_t>(&expression.literals[steps[at].operand]);
      if (number == nullptr || !std::in_range<std::int32_t>(*number)) return std::nullopt;
      sum.operands.at(at).literal = static_cast<std::int32_t>(*number);
    }
    return sum;
  }
};

/// The two sides of a condition, or all that a rule computes. Empty unless each is short.
struct ShortSums {
  std::array<ShortSum, 2> sums{};
  std::size_t count = 0;
  Relation relation = Relation::equal;

  static ShortSums of(const Condition& condition, std::span<const Register> homes) {
    const auto left = ShortSum::of(condition.left, homes);
    const auto right = ShortSum::of(condition.right, homes);
    return left && right ? ShortSums{{*left, *right}, 2, condition.relation} : ShortSums{};
  }

  static ShortSums of(std::span<const Computed> computed, std::span<const Register> homes) {
    ShortSums all;
    for (const Computed& one : computed) {
      auto sum = ShortSum::of(one.value, homes);
      if (!sum || all.count == all.sums.size()) return {};
      sum->target = homes[number_of(one.metavariable)];
      sum->is_natural = one.is_natural;
      all.sums.at(all.count++) = *sum;
    }
    return all;
  }
};

} // namespace codb::compiled
