#pragma once

#include "answer/derivations/derive.hpp"
#include "answer/generation/generate.hpp"
#include "reason/cases/goal_search.hpp"
#include "reason/cases/rule_shapes.hpp"

// The command `generate`, for answers to a goal.
namespace codb {

constexpr Needs goal_generation_needs{.items = Needs::Items::problems,
                                      .default_steps = 100'000'000,
                                      .has_unknowns = true,
                                      .has_goals = true};

/// The answers to one goal, with nothing left open. An answer's size is that of its largest term.
/// Threads share it.
class GoalGeneration {
public:
  /// For the goal that is the job's item. That and `system` must outlive it. Throws Failure if
  /// random answers are wanted, and not even one can be found.
  GoalGeneration(Job& job, const InferenceSystem& system, GenerateSettings settings);

  /// How many NumberedQuestions there should be: one for each random answer, or one for the list of
  /// all.
  [[nodiscard]] std::uint64_t questions() const;
  void write(Reply& reply) const;

private:
  using Take = std::function<bool(std::span<const Term>)>;

  [[nodiscard]] cases::Goal goal(const Reduction& reduction) const;
  [[nodiscard]] std::vector<Term> random_answer(Job& job, std::uint64_t number,
                                                std::uint64_t most_attempts) const;
  void list_answers(Job& job, const Take& take) const;
  void write_answer(Reply& reply, std::span<const Term> terms) const;

  const Session& session_;
  const InferenceSystem& system_;
  const ParsedItem& item_;
  GenerateSettings settings_;
  std::vector<Premise> premises_;
  cases::RuleShapes shapes_;
  Scope constants_;
  Scope asked_;
  mutable LendingPool<TermGenerator> generators_;
};

} // namespace codb
