#pragma once

#include "reason/derive/clauses/clause.hpp"
#include "reason/problem.hpp"
#include "reduce/rules/rule_index.hpp"

#include <memory>

namespace codb {
struct Reduction;
} // namespace codb

namespace codb::derive {

/// The steps that the premise `a -> b` can take, by any rewrite rule at any place. The terms are
/// resolved, and may have unknowns. A search that has no such premise pays nothing for this.
class SingleSteps {
public:
  struct Reduct {
    RuleNumber rule;
    Term term;
  };
  struct Reducts {
    Buffer<Reduct> found{}; ///< outermost and leftmost first
    bool are_all = true;    ///< no rule's condition was left undecided
  };

  SingleSteps(const ClauseSet& clause_set, const Clause& goal, Problem& problem,
              const Reduction& reduction, Budget& steps);
  SingleSteps(const SingleSteps&) = delete;
  SingleSteps& operator=(const SingleSteps&) = delete;
  ~SingleSteps();

  /// Whether an instance of `term` may have other steps than the instances of its own. With a rule
  /// for `add(num(0), e)`, `add(num(?n), x)` may, but `mul(num(?n), x)` may not.
  [[nodiscard]] bool may_gain_steps(Term term);
  /// For a term that may not.
  [[nodiscard]] Reducts reducts_of(Term term);
  [[nodiscard]] const Rule& rule(RuleNumber number) const { return rules_[number]; }

  /// Drops the nodes that it holds.
  void forget();

private:
  struct Tools;

  [[nodiscard]] Tools& tools();
  [[nodiscard]] bool may_gain_step_at_root(Term term);
  [[nodiscard]] bool may_hold_redex(Sort sort);
  [[nodiscard]] bool has_variables_with_spines() const;

  const ClauseSet& clause_set_;
  const Clause& goal_;
  Problem& problem_;
  std::span<const Rule> rules_;
  Budget& steps_;
  std::unique_ptr<Tools> tools_;
  std::vector<bool> may_hold_redex_; ///< by sort, once it has been asked
};

} // namespace codb::derive
