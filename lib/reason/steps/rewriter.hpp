#pragma once

#include "reason/unknowns.hpp"
#include "reduce/arithmetic.hpp"
#include "reduce/rules/rule_index.hpp"

namespace codb {

/// Applies every rule that matches at the root of a term. The engines apply only the first.
class Rewriter {
public:
  enum class Steps : std::uint8_t {
    /// Only the steps that every instance of the term has too, as proofs about critical pairs need.
    /// So a condition that compares terms is undecided, and a variable may stand for data.
    stable,
    /// All the steps of this very term. Its data must be literals.
    actual,
  };

  struct Redex {
    RuleNumber rule;
    std::vector<Term> images; ///< what each of the rule's metavariables stands for
  };

  /// Results keep the names of the term's binders. Steps are charged to `step_budget`, and all
  /// other work to `work_budget`.
  Rewriter(Store& store, const RuleIndex& rules, Steps steps, Budget& work_budget,
           Budget& step_budget);

  [[nodiscard]] Store& store() const { return store_; }
  [[nodiscard]] const RuleIndex& rules() const { return rules_; }
  [[nodiscard]] Budget& work_budget() const { return work_budget_; }

  /// What the normal form of one side of a condition may cost, before that is left undecided.
  struct Patience {
    std::uint64_t steps = 300;
    Work work = 20'000;
  };
  void set_patience(Patience patience) { patience_ = patience; }

  /// Adds the rules that apply at the root of `term`. False if some rule's condition is undecided.
  bool add_redexes(Term term, std::vector<Redex>& redexes);
  /// The rule's right side for that match. `scope` is that of the term.
  [[nodiscard]] Term contract(const Redex& redex, Width scope);

private:
  enum class Truth : std::uint8_t { holds, fails, undecided };

  [[nodiscard]] Truth test(Redex& redex, Width scope);
  [[nodiscard]] Truth test_condition(std::size_t place, Redex& redex, Width scope);
  [[nodiscard]] Truth has_normal_form(Term term, Term normal, const Redex& redex);
  [[nodiscard]] Truth match(const ConditionPattern& pattern, std::span<const Level> fresh,
                            Term subject, Redex& redex);
  [[nodiscard]] bool compute(std::span<const Computed> computed, Redex& redex, Width scope);
  [[nodiscard]] bool calculate(const Redex& redex,
                               const std::function<void(const Calculator::Lookup&)>& calculation);
  [[nodiscard]] Term instance_of(Term term, const Redex& redex, Width scope);
  [[nodiscard]] std::optional<Term> normal_form_of(Term term);

  Store& store_;
  const RuleIndex& rules_;
  Steps steps_;
  Patience patience_;
  Budget& work_budget_;
  Budget& step_budget_;
  Substituter substituter_;
  Matcher matcher_;
  Unknowns instances_;
  HintEraser hints_;
  Calculator calculator_;
};

} // namespace codb
