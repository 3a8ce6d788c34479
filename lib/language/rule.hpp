#pragma once

#include "term/de_bruijn.hpp"
#include "term/syntax.hpp"

namespace codb {

/// Arithmetic on data, in postfix order.
struct Expression {
  enum class Op : std::uint8_t {
    literal,      ///< this entry of `literals`
    metavariable, ///< the datum that the metavariable at this level stands for
    add,
    subtract,
    multiply,
    divide,
    remainder,
    concatenate,
  };

  struct Step {
    Op op;
    std::uint32_t operand;
    friend bool operator==(Step, Step) = default;
  };

  std::vector<Step> steps;
  std::vector<Datum> literals;
  friend bool operator==(const Expression&, const Expression&) = default;
};

/// Terms have no arithmetic in them. Where a rule writes `num(n + 1)`, its term has a new
/// metavariable in place of `n + 1`, and this says how to compute that.
struct Computed {
  Level metavariable;
  Expression value;
  bool is_natural = false; ///< so it must not be negative
};

enum class Relation : std::uint8_t { equal, unequal, less, at_most, greater, at_least };

/// What follows a rule's `if`: a comparison of two terms, or of two data.
///
/// One side may have new metavariables. Among terms, it is then a pattern for the normal form of
/// the other side, the *subject*: `e == pair(l, _)`. Among data it is a lone name, which `computed`
/// gives its value: `k == m + 1`.
struct Condition {
  Relation relation = Relation::equal;
  /// If it compares terms: the first one's place in the rule's `sides`.
  std::optional<std::uint32_t> first_term;
  std::vector<Computed> computed; ///< before it is tested
  /// If it does not, two data.
  Expression left;
  Expression right;
  /// The new metavariables. After `!=`, the rest of the rule does not use them.
  std::vector<Level> fresh{};
  bool is_pattern_first = false;

  [[nodiscard]] bool has_pattern() const { return first_term && !fresh.empty(); }
  /// Such a condition always holds.
  [[nodiscard]] bool names_datum() const { return !first_term && !fresh.empty(); }
  /// Places in the rule's `sides`. With no pattern, these are just the first and the second term.
  [[nodiscard]] std::uint32_t subject_side() const {
    return first_term.value_or(0) + (is_pattern_first ? 1 : 0);
  }
  [[nodiscard]] std::uint32_t pattern_side() const {
    return first_term.value_or(0) + (is_pattern_first ? 0 : 1);
  }
};

/// A rewrite rule as it was read, with its kinds checked.
struct Rule {
  std::string name;
  /// Those of the left side and the conditions, and those that are computed. Each `_` is a
  /// metavariable of its own, which may use every bound variable in scope.
  Scope metavariables;
  /// Left, right, and then the terms of the conditions, in the scope of the metavariables.
  DeBruijn sides;
  std::vector<Condition> conditions{};
  std::vector<Computed> computed{}; ///< for the right side, once the conditions hold
};

} // namespace codb
