#pragma once

#include "compare/difference.hpp"
#include "compare/relation.hpp"
#include "reduce/head/head_reducer.hpp"

#include <map>

namespace codb {

/// Compares two lambda terms on the nodes of the store, where equal ids are equal.
///
/// A *goal* is a pair of terms, known by its node in any scope. It is equal if its sides have a
/// common head reduct, or if one of its *attempts* has only equal parts. Congruence is an attempt
/// that may fail. Two head normal forms give an *exact* one: if a part of that differs, so does the
/// goal. All goals share the work, and those that have unfolded least recursion go first.
///
/// A goal that comes round again through exact attempts proves only that the Böhm trees are equal.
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
    Finding finding = Finding::nothing_yet; ///< or `equal` or `different`
    bool is_reduced = false;                ///< there is no more work on the goal itself
    bool has_tried_parts = false;
    std::uint32_t last_attempt = none;
    std::uint32_t last_use = none; ///< as a part
    std::uint32_t culprit = none;  ///< the part by which it differs, if not by its own heads
  };

  struct Attempt {
    GoalId owner;
    std::uint32_t earlier; ///< of the same owner
    std::uint32_t first_part;
    std::uint32_t parts;
    std::uint32_t open; ///< the parts not known to be equal
    bool is_exact;
    bool has_failed = false;
  };

  struct Part {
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
  struct Reduction {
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
  void count_part(std::uint32_t part);

  void work_on(GoalId goal);
  void try_parts(GoalId goal, Sides sides);
  [[nodiscard]] bool step(GoalId goal, Reduction& reduction, std::uint32_t side);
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
  Buffer<Part> parts_;
  Buffer<Queued> queue_; ///< a heap, with the least rank first
  Buffer<GoalId> newly_settled_;
  std::map<GoalId, Reduction> reductions_;
  Work earned_ = 0; ///< a step cannot pause, so a long one leaves a debt
  Work next_review_ = 0;
  bool has_same_trees_ = false;
  Pulse moves_;
};

} // namespace codb
