#pragma once

#include "reason/derive/clauses/instantiator.hpp"
#include "reason/derive/conditions/equations.hpp"
#include "reason/suspensions.hpp"
#include "reduce/arithmetic.hpp"

namespace codb::derive {

/// Whether a search with `defer_equations_of_goal` might derive a goal that one without cannot.
[[nodiscard]] bool has_equation_before_judgement(std::span<const Premise> premises,
                                                 const Reduction& reduction);

/// Decides the premises that are conditions, such as `n > 0` or `a != b`. One whose verdict depends
/// on an open unknown is suspended, and is tried again when one of its own unknowns is solved.
/// A `not` or a `->` waits here too, but only the search can try it again.
class Conditions {
public:
  /// A condition as one use of a clause has instantiated it.
  struct Posed {
    const Clause* clause;
    const Instruction* instruction;
    std::uint32_t first_term;
    std::uint32_t depth; ///< in the derivation
    std::uint32_t step;  ///< of the record, if one is kept
    std::uint32_t term_count = 0;
    Width scope = 0; ///< of the use of the clause
  };
  /// Those that are suspended are numbered from 0.
  using Number = std::uint32_t;

  struct Suspended {
    Posed posed;
    Equation rest{}; ///< if it compares terms, what is still to be compared
  };

  struct Mark {
    SuspensionsMark suspended;
    std::uint32_t terms;
  };

  /// `reduction` has the rewrite rules.
  Conditions(Unknowns& unknowns, Unifier& unifier, const Reduction& reduction, Budget& steps)
      : unknowns_(unknowns), store_(unknowns.store()), unifier_(unifier), steps_(steps),
        equations_(unknowns, unifier, reduction, steps), suspended_(unknowns) {}

  /// From now on the goal's own equations wait until `finish`, which needs rewrite rules.
  void defer_equations_of_goal() { defers_equations_of_goal_ = true; }

  // Each of these three is false if a condition fails.

  [[nodiscard]] bool pose(Posed condition, std::span<const OpenedTerm> terms);
  /// Must follow whatever solves an unknown.
  [[nodiscard]] bool retry() { return waiting() == 0 || retry_watchers(Persistence::brief); }
  /// At the end of a derivation, solves the equations that waited for images that have not come.
  /// It leaves those before `first` alone. If it wakes a goal, it must be called again after that.
  [[nodiscard]] bool finish(Number first = 0) {
    return waiting() == 0 || !uses_rewriting() || finish_equations(first);
  }

  // For `not` and `->`, which are goals.

  void postpone(Posed goal, std::span<const Term> terms, std::span<const Unknown> watched);
  void postpone_again(Number goal, std::span<const Unknown> watched);
  [[nodiscard]] bool has_woken_goals() const { return !woken_goals_.empty(); }
  /// The one that was posed last.
  [[nodiscard]] Number take_woken_goal() { return woken_goals_.pop(); }
  [[nodiscard]] Posed posed(Number number) const { return suspended_[number].posed; }

  [[nodiscard]] bool any_waits_from(Number first) const { return suspended_.any_waits_from(first); }
  void for_each_waiting(auto visit) const {
    suspended_.for_each_waiting(0, [&](const auto& one) { visit(one.posed); });
  }
  [[nodiscard]] Unknown watched_at(std::uint32_t watch) const {
    return suspended_.watched_at(watch);
  }

  [[nodiscard]] bool uses_rewriting() const { return equations_.has_rules(); }
  /// How many wait.
  [[nodiscard]] std::size_t waiting() const { return suspended_.size(); }
  /// Of those, the one that was posed first.
  [[nodiscard]] const Posed& first_waiting() const { return suspended_.front().posed; }
  [[nodiscard]] std::span<const Term> terms_of(const Posed& condition) const;
  [[nodiscard]] const Posed& last_failed() const { return last_failed_; }
  /// How that one failed in the unifier, if it did.
  [[nodiscard]] std::optional<Unification> last_unification() const { return last_unification_; }
  /// Whether an equation was solved as it stood, where rewriting might have given more solutions.
  [[nodiscard]] bool may_have_missed() const { return may_have_missed_; }
  bool exchange_may_have_missed(bool value) { return std::exchange(may_have_missed_, value); }
  /// Adds each open unknown that a waiting equation will compute, as `?k == ?m + ?n` does `?k`.
  void add_unknowns_to_compute(Buffer<Unknown>& found) const;

  [[nodiscard]] Mark mark() const {
    return {suspended_.mark(), static_cast<std::uint32_t>(terms_.size())};
  }
  void undo(const Mark& mark) {
    suspended_.undo(mark.suspended);
    terms_.truncate(mark.terms);
    woken_goals_.clear();
  }

  // For garbage collection (garbage.cpp).

  /// Drops what no `undo` to one of the `marks` needs. They are in their order, and are updated.
  void compact(std::span<Mark* const> marks);
  [[nodiscard]] Suspensions<Suspended>& suspensions() { return suspended_; }
  void show_roots(Compaction& compaction);

private:
  using Persistence = Equations::Persistence;
  enum class Verdict : std::uint8_t { holds, fails, waits };

  [[nodiscard]] Verdict judge(Suspended condition, Persistence persistence);
  [[nodiscard]] Verdict judge_data(const Posed& condition);
  [[nodiscard]] Verdict judge_terms(Suspended& condition, Persistence persistence);
  [[nodiscard]] bool is_known(const Expression& side) const;
  void suspend(const Suspended& condition);
  [[nodiscard]] bool retry_watchers(Persistence persistence);
  [[nodiscard]] bool judge_all(std::span<const Number> woken, Persistence persistence);
  [[nodiscard]] bool finish_equations(Number oldest);
  [[nodiscard]] Buffer<Equation> waiting_equations(Number first) const;

  Unknowns& unknowns_;
  Store& store_;
  Unifier& unifier_;
  Budget& steps_;
  Equations equations_;
  Calculator calculator_;
  /// They wake in the order in which they were posed, so that `n != 0` still guards `k == 1 / n`.
  Suspensions<Suspended> suspended_;
  Buffer<Term> terms_;
  Buffer<Term> operands_;
  Buffer<Unknown> watched_;
  Buffer<Number> woken_goals_;
  Posed last_failed_{};
  std::optional<Unification> last_unification_;
  bool may_have_missed_ = false;
  bool defers_equations_of_goal_ = false;
};

} // namespace codb::derive
