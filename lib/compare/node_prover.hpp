#pragma once

#include "compare/difference.hpp"
#include "compare/relation.hpp"
#include "reduce/head/head_reducer.hpp"

#include <map>

namespace codb {

/// Compares two lambda terms on the nodes of the store, where equal ids are equal.
///
/// The search is an and-or graph. A *goal* is a pair of terms, hash-consed, so it is proved once
/// for all scopes. It holds if its sides have a common head reduct, or if all the subgoals of one
/// of its *attempts* hold. Congruence, from `f a == g b` to `f == g` and `a == b`, is an attempt
/// that may fail though the goal holds. Two head normal forms give an *exact* attempt: if a subgoal
/// of that fails, so does the goal. Goals take turns, and those that have unfolded the fewest
/// recursive calls go first.
///
/// A goal that depends on itself through exact attempts proves only that the Böhm trees are equal.
class NodeProver {
public:
  /// The terms have no hints and no spines.
  NodeProver(Store& store, Term left, Term right, Equality equality, Budget& steps);

  [[nodiscard]] Finding advance(Work work);
  [[nodiscard]] Work work_done() const { return reducer_.work_done() + moves_.beats(); }

  /// Once they are found different. The terms given are the same, but may have hints.
  [[nodiscard]] Difference difference(Term left, Term right);

private:
  enum class GoalId : std::uint32_t { root };
  using Rank = std::uint64_t;
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Goal {
    NodeId pair;
    Rank rank;
    Finding finding = Finding::nothing_yet; ///< later `equal` or `different`
    bool is_reduced = false;                ///< there is no more work on the goal itself
    bool has_tried_congruence = false;
    std::uint32_t last_attempt = none;
    std::uint32_t last_use = none; ///< the newest Subgoal that is this goal
    std::uint32_t culprit = none;  ///< the subgoal by which it differs, if not by its own heads
  };

  struct Attempt {
    GoalId owner;
    std::uint32_t earlier; ///< of the same owner
    std::uint32_t first_subgoal;
    std::uint32_t parts;
    std::uint32_t open; ///< how many subgoals are not yet proved
    bool is_exact;
    bool has_failed = false;
  };

  /// One attempt's use of a goal. The uses of a goal are a linked list, by which it reports back.
  struct Subgoal {
    GoalId goal;
    std::uint32_t attempt;
    std::uint32_t earlier_use; ///< of the same goal
  };

  struct Sides {
    Term left;
    Term right;
  };

  /// One side of a goal, while it is reduced.
  struct Side {
    HeadForm form;
    Buffer<Term> unfoldings{}; ///< its first few reducts that start a recursive call
    Buffer<std::size_t> their_arguments{};
    unsigned steps_since_unsolvable = 0;
  };
  struct HeadReductions {
    std::array<Side, 2> sides;
    HashMap<TermKey, std::uint32_t> reducts{}; ///< and which side came to each first
  };

  struct Queued {
    Rank rank;
    GoalId goal;
    friend auto operator<=>(const Queued&, const Queued&) = default;
  };

  [[nodiscard]] Goal& at(GoalId goal) { return goals_[static_cast<std::size_t>(goal)]; }
  [[nodiscard]] Sides sides_of(GoalId goal);
  [[nodiscard]] GoalId goal_for(Sides sides, Rank rank);
  void enqueue(GoalId goal);
  void add_attempt(GoalId owner, std::span<const Sides> parts, bool is_exact);
  void settle(GoalId goal, Finding finding, std::uint32_t culprit = none);
  void count_subgoal(std::uint32_t part);

  void work_on(GoalId goal);
  void try_congruence(GoalId goal, Sides sides);
  [[nodiscard]] bool step(GoalId goal, HeadReductions& reduction, std::uint32_t side);
  void compare_heads(GoalId goal, const HeadForm& left, const HeadForm& right);
  [[nodiscard]] std::optional<std::vector<Sides>> arguments_of(const HeadForm& left,
                                                               const HeadForm& right) const;

  [[nodiscard]] bool find_equal_trees();
  void queue_what_matters();

  Store& store_;
  Equality equality_;
  Budget& steps_;
  HeadReducer reducer_;
  HashMap<NodeId, GoalId> goal_ids_;
  Buffer<Goal> goals_;
  Buffer<Attempt> attempts_;
  Buffer<Subgoal> subgoals_;
  Buffer<Queued> queue_; ///< a heap, with the least rank first
  Buffer<GoalId> newly_settled_;
  std::map<GoalId, HeadReductions> reductions_;
  Work earned_ = 0; ///< all the work allowed so far; a long step may overdraw it
  Work next_review_ = 0;
  bool has_same_trees_ = false;
  Pulse moves_;
};

} // namespace codb
