#pragma once

#include "reason/cases/rule_shapes.hpp"
#include "reason/derive/guide.hpp"
#include "reason/generate/random.hpp"

#include <functional>

namespace codb::cases {

/// The order of choices that turns the search for a derivation into a generator of terms. It counts
/// the nodes that rules build (see RuleShapes), so to check a term that is known costs nothing.
///
/// In random order it follows Fetscher, Claessen, Pałka, Hughes and Findler, "Making Random
/// Judgments": each goal has an allowance of nodes, which its premises share. While that is large,
/// rules with branches come first, and as it runs out, those without.
class RuleOrder final : public derive::Guide {
public:
  RuleOrder(const RuleShapes& shapes, Unknowns& unknowns);

  /// From now on, the written order, and only derivations that build at most so many nodes.
  void go_in_order(std::uint32_t most_nodes);
  /// From now on, the written order, and no rule at all while `is_too_large`.
  void go_in_order(std::function<bool()> is_too_large);
  /// From now on, a random order. Each of the goal's premises builds up to about so many nodes.
  void go_at_random(Random& random, std::uint32_t nodes);
  /// Must be called whenever the search is restarted.
  void restart() {
    premise_ = nullptr;
    returns_ = 0;
  }
  /// Whether the search since `go_at_random` has given a case. A rule that seldom does when it
  /// comes first, as `lam` in `of(e, t) and step(e, f)`, will come first less often.
  void note_outcome(bool has_case);
  /// Draws new weights, and all but switches off some of the rules (swarm testing). A case that
  /// needs a few rules several times each is far likelier once most others are out of the way.
  void change_weights(Random& random);

  /// By the derivation that has got as far as `latest`.
  [[nodiscard]] std::uint32_t nodes_built(Mark latest) const { return at(latest).spent; }
  void for_each_rule_used(Mark latest, auto visit) const {
    for (std::size_t goal = 1; goal <= static_cast<std::size_t>(latest); ++goal) {
      if (goals_[goal].rule != nullptr) visit(shapes_.number_of(*goals_[goal].rule));
    }
  }

  [[nodiscard]] Mark pose(Mark latest, const Goal& goal,
                          const derive::ClauseIndex& clauses) override;
  [[nodiscard]] derive::ClauseIndex::Place take_next(Mark goal,
                                                     derive::ClauseIndex::Place tried) override;
  [[nodiscard]] bool puts_side_last() override { return random_ != nullptr && random_->one_in(2); }

private:
  struct Option {
    const derive::Clause* rule; ///< none for a hypothesis
    derive::ClauseIndex::Place place;
    std::uint32_t cost;
    std::uint32_t need; ///< that, and a node for each branch
    std::uint64_t weight;
  };

  /// The goals of the derivation so far are listed in prefix order.
  struct PosedGoal {
    std::uint32_t parent = 0;
    std::uint32_t depth = 0;
    std::uint32_t spent_before = 0;
    std::uint32_t ceiling = 0;     ///< what `spent` should be at the end of its derivation
    std::uint32_t overdrafts = 0;  ///< how many of the goals around it have gone beyond theirs
    std::uint32_t idle = 0;        ///< how many straight around it have built nothing
    std::uint32_t next_option = 0; ///< those before it have been handed out
    std::uint32_t end_option = 0;
    bool is_open = false; ///< its subject
    // By the clause that was tried last.
    bool is_overdrawn = false;
    std::uint32_t spent = 0;
    const derive::Clause* rule = nullptr;
  };

  [[nodiscard]] const PosedGoal& at(Mark goal) const {
    return goals_[static_cast<std::size_t>(goal)];
  }
  /// If a later premise keeps failing, the fault is seldom in the last choices for an earlier one.
  [[nodiscard]] bool has_given_up() const { return random_ != nullptr && returns_ > 2; }
  [[nodiscard]] PosedGoal place_of(Mark latest, const Goal& goal);
  [[nodiscard]] std::uint32_t ceiling_for(const PosedGoal& parent, const Goal& goal,
                                          std::uint32_t spent);
  [[nodiscard]] Option option_for(const derive::ClauseIndex::Candidate& clause,
                                  const PosedGoal& posed, std::optional<Term> subject);
  [[nodiscard]] std::uint32_t cost_inside(const derive::Clause& rule, Term subject);
  [[nodiscard]] std::uint64_t weight_of(const Option& option, const PosedGoal& posed,
                                        const derive::Keys& keys) const;

  const RuleShapes& shapes_;
  Unknowns& unknowns_;
  Random* random_ = nullptr; ///< none for the written order
  std::uint32_t nodes_ = 0;
  std::function<bool()> is_too_large_;
  const derive::Instruction* premise_ =
      nullptr;                ///< the last of the goal's own premises to be posed
  std::uint32_t returns_ = 0; ///< to that one, after backtracking

  std::vector<std::uint64_t> rule_weights_;
  std::uint64_t variable_weight_;
  bool shares_evenly_ = false;

  struct Starts {
    std::uint32_t all = 1;
    std::uint32_t fruitful = 1;
  };
  std::vector<Starts> starts_; ///< by rule
  const derive::Clause* first_rule_ = nullptr;

  Buffer<PosedGoal> goals_;
  Buffer<Option> options_;
  Buffer<Argument> unmatched_;
};

} // namespace codb::cases
