#pragma once

#include "reason/derive/clauses/clause.hpp"
#include "term/term.hpp"

namespace codb::cases {

/// What each inference rule adds to a term that a derivation is building.
///
/// A judgement's *subject* is the argument that most of its rules take apart: `e` in `of(e, t)`.
/// Where the subject of a goal is open, a rule builds it. For `of(app(f, a), t) if of(f, arr(s, t))
/// and of(a, s)` that costs one node, and leaves two *branches* for the premises to build.
class RuleShapes {
public:
  struct Shape {
    std::uint32_t subject = 0; ///< among the clause's parts; 0 if the judgement has no argument
    /// For each part of the conclusion, the nodes in it that no premise builds.
    std::vector<std::uint32_t> costs{};
    /// For each instruction, and for their end: how many branches there are from there on.
    std::vector<std::uint32_t> branches_from{};
    /// It only looks its subject up among the hypotheses, as `of(x, t) if bound(x, t)` does.
    bool finds_variable = false;

    [[nodiscard]] std::uint32_t branches() const { return branches_from.front(); }
  };

  /// `rules` must outlive it.
  explicit RuleShapes(const derive::ClauseSet& rules);

  [[nodiscard]] std::size_t size() const { return shapes_.size(); }
  [[nodiscard]] std::size_t number_of(const derive::Clause& rule) const {
    return static_cast<std::size_t>(&rule - rules_.clauses.data());
  }
  [[nodiscard]] const Shape& of(const derive::Clause& rule) const {
    return shapes_[number_of(rule)];
  }
  /// Its place among the judgement's arguments.
  [[nodiscard]] std::uint32_t subject_of(Label judgement) const {
    return judgements_[rules_.syntax.place_of(judgement)].subject;
  }

  /// By number, whether a derivation of a goal could use each rule, as far as the heads of
  /// arguments show. `terms` are those of its `premises`. Rules that only a `not` leads to are left
  /// out.
  [[nodiscard]] std::vector<bool> usable_by(std::span<const Premise> premises, const Store& store,
                                            std::span<const Term> terms) const;

private:
  struct Judgement {
    std::uint32_t subject = 0;
    std::vector<const derive::Clause*> rules{};
  };

  [[nodiscard]] const Judgement& judgement_of(const derive::Part& root) const {
    return judgements_[rules_.syntax.place_of(root.label)];
  }
  /// The place of the subject of the judgement at `root`, or else `root` itself.
  [[nodiscard]] std::uint32_t subject_at(const derive::Clause& clause, std::uint32_t root) const;
  [[nodiscard]] Shape shape_of(const derive::Clause& rule) const;

  const derive::ClauseSet& rules_;
  std::vector<Judgement> judgements_; ///< by constructor
  std::vector<Shape> shapes_;
};

} // namespace codb::cases
