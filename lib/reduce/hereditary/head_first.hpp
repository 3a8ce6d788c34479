#pragma once

#include "base/budget.hpp"
#include "term/graph.hpp"
#include "term/substitution.hpp"

#include <optional>

namespace codb {

/// Normalisation for iterated functions, such as `200 2 not`. There a lazy engine takes 2^200
/// steps, and an eager one builds the numeral 2^200 first.
///
/// This reduces the head first, but before it substitutes an argument it makes a *trial* of
/// normalising it. A small normal form is used, and any other argument goes in as it is. So the
/// numerals stay folded, while the values that they pass along become nodes that have been seen
/// before, and results are cached by node. Each halving of the count then costs a few steps if
/// - the powers of the function are small: `2 (2 (2 not))` is `2 (2 I)`, and that is `2 I`; or
/// - its states are small and few: in `F (F s)`, each `F` meets each state only once.
class HeadFirstEngine {
public:
  HeadFirstEngine(Store& store, Term term, Budget& steps);

  /// Works on until about `total` has been done in all, and gives the normal form once it has it.
  /// Throws Failure if the term is seen to have none.
  [[nodiscard]] std::optional<Term> advance_to(Work total);

  [[nodiscard]] Work work_done() const { return moves_.beats() + substituter_.visits(); }
  /// About how often a function would be applied without the cache, judging by the iterations that
  /// have been met inside one another. It may be infinity.
  [[nodiscard]] double iterations_seen() const { return iterations_seen_; }
  /// How deep in the result the engine is at work.
  [[nodiscard]] std::size_t depth_in_result() const {
    return trials_.empty() ? depth_ : trials_[0].depth;
  }

private:
  /// What is wanted of `current_`. `redex` is `weak_head`, for a redex whose search has begun.
  enum class Goal : std::uint8_t { weak_head, redex, normal_form, nothing };

  enum class Action : std::uint8_t {
    // These are given a weak head normal form.
    apply,
    remember_head,
    normalise_parts,
    // These are given a normal form.
    replace_left,
    replace_right,
    replace_body,
    remember_normal_form,
    end_trial,
  };

  /// A continuation: what to do with the next result, which is that of `term` or of a child.
  struct Continuation {
    Action action;
    Term term;
  };

  /// An attempt to normalise the argument of a redex.
  struct Trial {
    NodeId function;
    NodeId argument;
    std::size_t task;  ///< the place of its `end_trial`, which has the redex
    std::size_t depth; ///< `depth_` when it began
    /// The innermost trial, this or one around it, that has gone on past its weak head normal form.
    std::optional<std::size_t> past_head{};
    double outside = 1; ///< how often the iterations around it would run it
    double repeats = 1; ///< the links so far of `F (F (F ...))`, if the redex is one
  };

  void find_weak_head();
  void find_normal_form();
  void reduce_redex(Term redex);
  void contract(Term redex);
  void ascend();
  void normalise_parts(Term term);
  void remember_normal_form(Term term);
  void begin_trial(Term redex);
  void limit_depth();
  void meet_loop();
  void abandon_trial() { abandon_trials_from(trials_.size() - 1); }
  void abandon_trials_from(std::size_t index);
  void count_power(NodeId redex);
  void count_iterations(Trial& trial);
  [[nodiscard]] bool spoils_trial(Term large) const;
  [[nodiscard]] bool is_on_application_to(const Trial& trial, NodeId argument) const;
  [[nodiscard]] bool is_recursive_call(NodeId application, Term weak_head) const;
  void proceed(Goal goal, Term term) {
    goal_ = goal;
    current_ = term;
  }

  Store& store_;
  Budget& steps_;
  Substituter substituter_;
  NodeTable<Term> weak_heads_;   ///< each in the support of its node
  NodeTable<Term> normal_forms_; ///< likewise
  NodeSet large_;                ///< the arguments whose trial was abandoned
  Buffer<Continuation> tasks_;
  Buffer<Trial> trials_;
  std::size_t depth_ = 0; ///< the number of `replace_right` tasks
  double iterations_seen_ = 1;
  Goal goal_ = Goal::normal_form;
  Term current_;
  Pulse moves_;
};

} // namespace codb
