#include "reason/cases/judge.hpp"

namespace codb::cases {

Judge::Judge(Store& store, const Goal& goal, std::uint64_t most_steps)
    : run_(store, goal), most_steps_(most_steps == 0 ? UINT64_MAX : most_steps) {
  if (derive::has_equation_before_judgement(goal.premises, goal.reduction))
    with_equations_last_.emplace(store, goal).search().defer_equations_of_goal();
}

/// Depth first is the faster way, but never ends with a rule such as transitivity. So it gets a
/// short turn, and iterative deepening gets one before it goes on to the limit.
Verdict Judge::verdict_on(std::span<const Term> terms) {
  constexpr std::uint64_t short_turn = 4000;
  given_.assign(terms.begin(), terms.end());
  depth_needed_.reset();
  run_.allow(std::min(short_turn, most_steps_));
  Verdict verdict = depth_first(run_, UINT32_MAX);
  if (verdict == Verdict::limit) verdict = by_deepening();
  if (verdict == Verdict::limit && most_steps_ > short_turn) {
    run_.allow(most_steps_);
    verdict = depth_first(run_, UINT32_MAX);
  }
  if (verdict != Verdict::fails || !with_equations_last_) return verdict;
  with_equations_last_->allow(most_steps_);
  const bool holds = depth_first(*with_equations_last_, UINT32_MAX) == Verdict::holds;
  return holds ? Verdict::holds : verdict;
}

Verdict Judge::depth_first(GoalSearch& run, std::uint32_t most_depth) {
  using Result = derive::Search::Result;
  run.restart(most_depth);
  run.give(given_);
  return guarded([&] {
    static_cast<void>(run.search().has_newly_missed());
    bool is_in_doubt = false;
    Result result = run.search().next();
    for (; result == Result::undecided; result = run.search().next()) is_in_doubt = true;
    if (result == Result::derived) return Verdict::holds;
    if (result == Result::stopped || run.search().was_cut()) return Verdict::limit;
    is_in_doubt = is_in_doubt || run.search().has_newly_missed();
    return is_in_doubt ? Verdict::undecided : Verdict::fails;
  });
}

Verdict Judge::by_deepening() {
  constexpr std::uint64_t longest_turn = 20'000;
  const std::uint64_t turn = std::min(longest_turn, most_steps_);
  const std::uint64_t start = steps();
  run_.allow(turn);
  for (std::uint32_t depth = 1; steps() - start < turn; depth += 1 + depth / 16) {
    const Verdict verdict = depth_first(run_, depth);
    if (verdict == Verdict::holds) depth_needed_ = depth;
    if (verdict != Verdict::limit || !run_.search().was_cut()) return verdict;
  }
  return Verdict::limit;
}

} // namespace codb::cases
