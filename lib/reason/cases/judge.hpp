#pragma once

#include "reason/cases/goal_search.hpp"

namespace codb::cases {

/// Says whether a goal holds of some terms, by the ordinary search.
class Judge {
public:
  /// `most_steps` is for each verdict; 0 is no limit.
  Judge(Store& store, const Goal& goal, std::uint64_t most_steps);

  /// `terms` are for all the goal's unknowns. It `fails` only if there is surely no derivation.
  [[nodiscard]] Verdict verdict_on(std::span<const Term> terms);
  /// The least bound on its depth that has let a fair search derive the last goal, if no other did.
  [[nodiscard]] std::optional<std::uint32_t> depth_needed() const { return depth_needed_; }
  [[nodiscard]] std::uint64_t steps() { return run_.steps().steps(); }

private:
  [[nodiscard]] Verdict depth_first(GoalSearch& run, std::uint32_t most_depth);
  [[nodiscard]] Verdict by_deepening();

  GoalSearch run_;
  /// An equation gives an unknown a normal form, but a later judgement may hold only of a redex.
  std::optional<GoalSearch> with_equations_last_;
  std::uint64_t most_steps_;
  Given given_;
  std::optional<std::uint32_t> depth_needed_;
};

} // namespace codb::cases
