#pragma once

#include "base/budget.hpp"
#include "reduce/reduction.hpp"
#include "term/graph.hpp"
#include "term/substitution.hpp"

#include <optional>

namespace codb {

/// Eager normalisation: substitute one normal form into another, then contract the redexes that
/// this creates, and so on.
///
/// Every result is cached by node. A redex's node is its function, its argument and their
/// cover, cut down to their joint support, so the same redex is recognised in any scope.
class HereditaryEngine {
public:
  HereditaryEngine(Store& store, Term term, Budget& steps);

  /// Works on until about `total` has been done in all, and gives the normal form once it has it.
  [[nodiscard]] std::optional<Term> advance_to(Work total);

private:
  enum class Action : std::uint8_t { replace_left, replace_right, replace_body, remember };

  /// A continuation: what to do with the next normal form, which is that of `term` or of a child.
  struct RebuildTask {
    Action action;
    Term term;
  };

  void substitute_until(Work total);
  void descend();
  void ascend();
  [[nodiscard]] bool is_ready_to_contract(NodeId node) const;
  [[nodiscard]] Work work_done() const { return moves_.beats() + substituter_.visits(); }

  Store& store_;
  Budget& steps_;
  Substituter substituter_;
  NodeTable<Term> normal_forms_; ///< each in the support of its node
  Buffer<RebuildTask> tasks_;
  Term current_;
  Pulse moves_;
};

/// Runs that engine alone. If it takes long, a little work goes to proving that it would never end,
/// and to the IterationRival.
[[nodiscard]] Term hereditary_normal_form(Store& store, Term term, const Reduction& reduction,
                                          Effort& effort);

} // namespace codb
