#pragma once

#include "base/budget.hpp"
#include "reduce/stepwise/calculus.hpp"
#include "term/graph.hpp"
#include "term/node_table.hpp"

#include <optional>

namespace codb {

/// Where a step-by-step strategy looks for its next redex, always from the left.
struct Order {
  bool outermost = true;
  bool under_binders = true;
  bool beyond_first_argument = true;
};

enum class Search : std::uint8_t { found, none, paused };

/// Reduces a term one redex at a time.
///
/// It is a zipper: it stays where the last step was, and goes up only as far as that step could
/// have made a new redex. Each hole has the scope of the child that first filled it, so a step's
/// cost does not depend on the binders above it.
///
/// When a rule's condition needs the normal form of a term, the match is suspended and the same
/// zipper reduces that term, on top of the present context. That is called a *trial*. So conditions
/// nest without recursion, and their redexes are found and contracted like any other.
class Stepper {
public:
  Stepper(Store& store, Calculus& calculus, Order order, Term term);

  /// Moves to the next redex. False if there is none.
  [[nodiscard]] bool find_redex() { return find_redex(UINT64_MAX) == Search::found; }
  /// Likewise, but pauses inside a condition once `work_done` reaches `pause_at`. The next call
  /// goes on from there.
  [[nodiscard]] Search find_redex(Work pause_at);
  /// Contracts it. Throws Failure if that brings back an earlier state.
  void contract();
  [[nodiscard]] Term redex() const { return focus_; }

  /// The whole term as it now stands. The steps of a condition do not change it.
  [[nodiscard]] Term whole_term() const;
  /// The same with a `Label::mark` on the redex; or in a trial, on the subterm being matched.
  [[nodiscard]] Term with_redex_marked() const;

  /// In a trial, the name of the rule whose condition is being tested; otherwise empty.
  [[nodiscard]] std::string_view rule_on_trial() const { return calculus_.awaiting_rule(); }
  struct MarkedTerm {
    Term plain;
    Term marked;
  };
  /// That condition's term in the scope of the whole term, unless it uses a variable bound there.
  [[nodiscard]] std::optional<MarkedTerm> condition_term() const;

  /// At least 1 for each move up or down the term.
  [[nodiscard]] Work work_done() const { return moves_.beats() + calculus_.visits(); }

  /// For a garbage collection, straight after `contract`. It includes the calculus's.
  void show_roots(Compaction& compaction);

  enum class Side : std::uint8_t { left, right, body };
  /// A node above the focus. Its child on `side` leads there, and may have been rewritten since.
  struct Ancestor {
    NodeId node;
    Side side;
  };
  // The zipper itself, for a caller that cannot afford `whole_term` after each step.
  [[nodiscard]] NodeId focus() const { return focus_.node; }
  [[nodiscard]] std::size_t depth() const { return context_.size(); }
  [[nodiscard]] Ancestor ancestor(std::size_t depth) const {
    return {context_[depth].parent.node, context_[depth].side};
  }

private:
  struct ContextFrame {
    Term parent;
    Side side;
    // What could make this ancestor or a higher one a redex (see Match).
    bool awaits_dropped_variable;
    std::uint64_t awaits_total_change;
  };

  /// A state to compare later ones with, renewed at doubling intervals (Brent's cycle test).
  struct Checkpoint {
    Term focus{no_node, Thinning()};
    std::size_t depth = 0;
    bool is_stale = true; ///< the context has been left since
    std::uint64_t age = 0;
    std::uint64_t lifetime = 1;
  };

  /// A subterm whose match is suspended, until a term of a condition has been normalised.
  struct Trial {
    Term subterm;
    std::size_t depth; ///< of its context
    Checkpoint checkpoint;
    std::uint64_t steps_before;
  };

  [[nodiscard]] bool is_at_root() const { return context_.size() == root_depth_; }
  [[nodiscard]] bool is_known_normal(NodeId node) const;
  [[nodiscard]] bool act_on(const Match& match);
  void start_trial();
  [[nodiscard]] Match finish_trial();
  void switch_order();
  [[nodiscard]] bool descend(const Match& match);
  void ascend();
  void enter(ContextFrame frame);
  ContextFrame leave();
  [[nodiscard]] bool may_postpone() const;
  void postpone();
  void rise_to_possible_redex();
  void check_for_cycle();
  [[nodiscard]] Term rebuilt(const ContextFrame& frame, Term child) const;
  [[nodiscard]] Term plugged(Term term, std::size_t root, std::size_t depth) const;
  [[nodiscard]] std::optional<Term> outside_trials(Term term) const;

  Store& store_;
  Calculus& calculus_;
  Order order_;
  Term focus_;
  Buffer<ContextFrame> context_;
  NodeSet searched_;          ///< nodes in which this order finds no redex
  bool is_ascending_ = false; ///< nothing is left to do below the focus
  Buffer<Trial> trials_;
  NodeSet on_trial_;   ///< the subterms of `trials_`
  NodeSet took_steps_; ///< subterms that have had a trial with steps in it
  std::uint64_t steps_ = 0;
  std::size_t root_depth_ = 0; ///< how much of the context belongs to terms that await this one
  // Conditions need normal forms. So in a trial, a strategy that stops short of them is swapped
  // with these, which start as `normal`.
  Order other_order_;
  NodeSet other_searched_;
  std::uint64_t total_change_ = 0; ///< the sum of each step's change in size
  Checkpoint checkpoint_;
  Pulse moves_;
};

} // namespace codb
