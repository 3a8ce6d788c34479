#pragma once

#include "base/budget.hpp"
#include "reason/steps/rewriter.hpp"
#include "reduce/normalise.hpp"

#include <functional>

namespace codb {

/// One step of a term.
struct RewriteStep {
  RuleNumber rule; ///< in the lambda calculus, `Successors::beta` or `Successors::eta`
  /// The arguments to enter to reach the redex, each counted from 0: in `f(a, g(b))`, `b` is at
  /// {1, 0}. An application's function and a lambda's body are its argument 0.
  std::vector<std::uint32_t> position;
  Term result; ///< the whole term after the step
};

/// Narrows a listing of steps, or changes its order.
struct StepFilter {
  bool is_innermost_first = false;
  /// Called on each subterm that may have a redex, before any inside it. False skips the whole
  /// subterm.
  std::function<bool(Term)> may_enter{};
  /// Called on each subterm before its root is tried. False skips only the steps at that root.
  std::function<bool(Term)> may_contract{};
};

/// Lists the single steps of terms: by any rule at any position, where a strategy would choose one.
/// The rules are those of a description, or else beta and perhaps eta. Results keep the names of
/// binders.
class Successors {
public:
  static constexpr RuleNumber beta = 0;
  static constexpr RuleNumber eta = 1;

  struct Found {
    std::vector<RewriteStep> steps; ///< two of them may have the same result
    bool are_all = true;            ///< no rule's condition was left undecided

    [[nodiscard]] bool is_normal() const { return steps.empty() && are_all; }
  };

  // Each step is charged to `step_budget`, and all other work to `work_budget`; or both to
  // `single_budget`. Any of them throws Failure when it runs out. Of a reduction, only the rules
  // and eta play a part.
  Successors(Store& store, const RuleIndex& rules, Rewriter::Steps steps, Budget& work_budget,
             Budget& step_budget);
  Successors(Store& store, const Reduction& reduction, Budget& work_budget, Budget& step_budget);
  Successors(Store& store, const Reduction& reduction, Budget& single_budget);
  Successors(const Successors&) = delete;
  Successors& operator=(const Successors&) = delete;

  void set_patience(Rewriter::Patience patience) {
    if (rewriter_) rewriter_->set_patience(patience);
  }

  /// The steps of `term`, leftmost and outermost first. Once it has `most`, it tries no further
  /// position.
  [[nodiscard]] Found of(Term term, std::size_t most = SIZE_MAX);
  /// Calls `visit` on the steps one by one, and tries no further position once it has returned
  /// false. Returns false if a condition was left undecided.
  bool for_each(Term term, const StepFilter& filter, const std::function<bool(RewriteStep)>& visit);
  /// Whether one step leads from `from` to `to`, which have no hints, without listing all steps.
  /// Nothing if that depends on an undecided condition.
  [[nodiscard]] std::optional<bool> has_step(Term from, Term to);

  [[nodiscard]] Store& store() const { return store_; }
  /// "β", "η", or the name that the description gives.
  [[nodiscard]] std::string_view name_of(RuleNumber rule) const;

private:
  [[nodiscard]] bool is_known_normal(NodeId node) const;
  [[nodiscard]] Found at_root(Term term);
  void spend(Work work);

  Store& store_;
  Budget& step_budget_;
  Budget own_work_budget_{{.work = 0}};
  Budget& work_budget_;
  Budget* single_budget_ = nullptr; ///< if set, it is charged in place of `work_budget_`
  std::optional<RuleIndex> own_rules_;
  std::optional<Rewriter> rewriter_;
  bool has_eta_ = false;
  Substituter substituter_{store_};
  NodeTable<bool> is_normal_{false};
  Pulse pulse_;
};

} // namespace codb
