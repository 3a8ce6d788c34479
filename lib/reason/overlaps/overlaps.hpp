#pragma once

#include "reason/overlaps/rule_instance.hpp"

#include <functional>

namespace codb {

/// A most general term in which the redexes of two rules share a constructor, and the critical pair
/// that results. The rules `f(g(x)) ~> a` and `g(b) ~> c` overlap in `f(g(b))`, which reduces to
/// `a` and to `f(c)`. The terms have no free variables: what is left open is an unknown.
struct Overlap {
  RuleNumber outer; ///< rewrites at the root; the earlier rule, if both do
  RuleNumber inner;
  /// The arguments to enter, each counted from 0, to reach the inner rule's redex.
  std::vector<std::uint32_t> position;
  Term term;
  Term outer_reduct;
  Term inner_reduct;
  /// The conditions of both rules, in the scope of the binders above the position.
  std::vector<Constraint> constraints;
  /// The same with what follows from their patterns if normal forms are unique: after
  /// `e == num(m)` and `e == num(n)`, `m` is `n`. Empty if nothing is found.
  std::vector<Constraint> aligned_constraints{};
  /// The reducts may have these unknowns besides those of the term.
  std::vector<ExtraVariable> outer_extras{};
  std::vector<ExtraVariable> inner_extras{};

  [[nodiscard]] bool is_trivial() const { return outer_reduct == inner_reduct; }
};

/// Calls `visit` on each overlap, in the order of the outer rules, for as long as it returns true.
/// Left sides must be patterns. Throws Failure if the budget runs out.
void for_each_overlap(Store& store, const RuleIndex& rules, Budget& work_budget,
                      const std::function<bool(const Overlap&)>& visit);

} // namespace codb
