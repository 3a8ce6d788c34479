#pragma once

#include "reason/cases/blanks.hpp"
#include "reason/cases/goal_search.hpp"
#include "reason/cases/rule_order.hpp"

namespace codb::cases {

/// Is given each case that is found, with what its derivation says of the goal, and returns whether
/// to go on. Unless that verdict is `holds` or `undecided`, the terms may have unknowns in them.
using TakeCase = std::function<bool(std::span<const Term>, Verdict)>;

/// What the generators have in common: a search in a RuleOrder, and a way to fill its blanks.
class GuidedSearch : public GoalSearch {
public:
  GuidedSearch(Store& store, const Goal& goal, const RuleShapes& shapes);

  [[nodiscard]] RuleOrder& order() { return order_; }
  [[nodiscard]] Blanks& blanks() { return blanks_; }
  void for_each_rule_used(auto visit) { order_.for_each_rule_used(search().guide_mark(), visit); }

  /// Goes on to the next derivation. It `fails` if there is none, or no step is left.
  [[nodiscard]] Verdict next();
  [[nodiscard]] bool was_stopped() const { return was_stopped_; }

  /// Finds the blanks, and puts last those that a condition will compute, as `?k == ?m + ?n` does.
  void find_blanks();
  /// It `fails` if some condition then does, and `holds` otherwise.
  [[nodiscard]] Verdict fill(const Blank& blank, Term value);
  /// Of the goal, once no blank is left.
  [[nodiscard]] Verdict conclude();

  [[nodiscard]] bool has_steps() const { return has_steps_; }
  /// A premise `e -> f` waits until `e` has no blank, and only a new search can then go through the
  /// steps. If that may be needed before `blank` is filled, this gives the images to start it with.
  [[nodiscard]] std::optional<Given> reason_to_start_again(const Blank& blank, const Given& given);

private:
  RuleOrder order_;
  Blanks blanks_;
  bool has_steps_;
  bool was_stopped_ = false;
  Buffer<Unknown> computed_;
};

} // namespace codb::cases
