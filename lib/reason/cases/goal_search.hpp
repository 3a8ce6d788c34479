#pragma once

#include "reason/derive/search.hpp"

// This folder makes *cases*: answers to a goal, with nothing left open. There is no search here but
// that of derive/, with another order of choices.
namespace codb::cases {

/// A goal as it was read, with the rules to derive it from. All must outlive whatever is given it.
struct Goal {
  const derive::ClauseSet& rules;
  const Reduction& reduction;
  const Scope& scope;
  bool is_declared; ///< so its unknowns are in the order of the scope
  const DeBruijn& terms;
  std::span<const Premise> premises;
};

/// For each of a goal's unknowns, a term that uses no variable but its constants; or nothing, to
/// leave it open.
using Given = std::vector<std::optional<Term>>;

/// What is known of whether a goal holds of some terms.
enum class Verdict : std::uint8_t {
  holds,
  fails,
  undecided,
  limit, ///< one was reached
  error, ///< in arithmetic
};

/// Calls `task`. A failure that concerns only the terms at hand becomes the verdict.
[[nodiscard]] Verdict guarded(auto task) {
  try {
    return task();
  } catch (const Failure& failure) {
    const Reason reason = failure.reason();
    if (reason == Reason::bad_input) return Verdict::error;
    if (reason == Reason::step_limit || reason == Reason::loops) return Verdict::limit;
    throw;
  }
}

/// A search that is run many times, with different terms for the goal's unknowns.
class GoalSearch {
public:
  GoalSearch(Store& store, const Goal& goal,
             derive::Search::Keeps keeps = derive::Search::Keeps::nothing)
      : problem_(store, goal.scope, goal.is_declared, goal.terms),
        clause_(derive::compile_goal(goal.premises, goal.scope, problem_.constants())),
        query_{goal.rules, clause_, goal.reduction}, search_(query_, problem_, steps_, keeps) {}

  [[nodiscard]] Problem& problem() { return problem_; }
  [[nodiscard]] const derive::Query& query() const { return query_; }
  [[nodiscard]] derive::Search& search() { return search_; }
  /// Of all runs so far. It has no limit.
  [[nodiscard]] Budget& steps() { return steps_; }

  /// Forgets the last run.
  void restart(std::uint32_t most_depth = UINT32_MAX) { search_.restart(most_depth); }
  /// Only straight after `restart`.
  void give(const Given& given) {
    for (std::size_t at = 0; at < given.size(); ++at) {
      if (given[at]) problem_.give(at, *given[at]);
    }
  }
  /// The search says `stopped` after so many more steps.
  void allow(std::uint64_t steps) {
    search_.stop_after(steps_.steps() + std::min(steps, UINT64_MAX / 2));
  }

private:
  Problem problem_;
  derive::Clause clause_;
  derive::Query query_;
  Budget steps_;
  derive::Search search_;
};

} // namespace codb::cases
