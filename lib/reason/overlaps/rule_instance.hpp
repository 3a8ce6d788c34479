#pragma once

#include "reason/unknowns.hpp"
#include "reduce/rules/rule_index.hpp"

namespace codb {

/// The constructor for arithmetic that cannot be done yet: `?n + 1` is kept as the term
/// `arithmetic(add, ?n, 1)`.
constexpr Label arithmetic_label{UINT16_MAX - 1};

/// A rule's condition, with its metavariables replaced as in some instance of the rule.
struct Constraint {
  Relation relation;
  bool compares_data;
  Term left;
  Term right; ///< the pattern, if there is one
  bool has_pattern = false;
  /// That pattern has only constructors that head no rule, and distinct new metavariables.
  bool is_plain = false;
};

/// A metavariable that a condition's pattern binds, so that a left side says nothing of it.
struct ExtraVariable {
  Unknown unknown;
  const Kind* kind; ///< the unknown takes the variables of the instance's scope, and then these
};

/// A rule renamed apart: it has fresh unknowns for its metavariables, so it can be unified with
/// another rule, or with itself.
class RuleInstance {
public:
  /// Its terms are in `scope`, whose variables the unknowns may use.
  RuleInstance(Unknowns& unknowns, const RuleIndex& rules, RuleNumber number, Width scope);

  /// `part` of the left side, in `scope` and then that of the binders above the part.
  [[nodiscard]] Term of_left_side(Term part);
  [[nodiscard]] Term left_side() { return of_left_side(sides_.front()); }

  // These are resolved, and their arithmetic is done as far as the solutions so far allow.
  [[nodiscard]] Term right_side();
  void add_constraints(std::vector<Constraint>& constraints);

  [[nodiscard]] std::vector<ExtraVariable> extra_variables() const;

private:
  void compute(std::span<const Computed> computed);
  [[nodiscard]] Term value_of(const Expression& expression);
  [[nodiscard]] Term combined(Expression::Op op, Term left, Term right);
  [[nodiscard]] Term side(std::size_t place);

  Unknowns& unknowns_;
  const RuleIndex& rules_;
  RuleNumber number_;
  const Rule& rule_;
  std::span<const Term> sides_;
  Width scope_;
  std::vector<Term> images_;
};

} // namespace codb
