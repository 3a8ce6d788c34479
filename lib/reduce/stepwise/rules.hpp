#pragma once

#include "base/budget.hpp"
#include "language/rule.hpp"
#include "reduce/arithmetic.hpp"
#include "reduce/rules/rule_index.hpp"
#include "reduce/stepwise/calculus.hpp"

#include <optional>
#include <span>
#include <vector>

namespace codb {

/// The rewrite rules of a described syntax. Of those that match and whose conditions hold, the
/// first wins.
class Rules final : public Calculus {
public:
  /// `rules` must outlive this. Those of a head are converted when it is first met, which throws
  /// Failure if a left side is not a pattern. Conditions inside conditions are counted in `steps`.
  Rules(Store& store, std::span<const Rule> rules, Budget* steps = nullptr);

  [[nodiscard]] Match match(Term term) override;
  [[nodiscard]] Term contract(Term redex) override;
  [[nodiscard]] std::string_view matched_rule() const override {
    return rules_.rule(matched_).name;
  }
  /// Of the heads met so far, which include all those above the last redex.
  [[nodiscard]] std::uint32_t reach() const override { return reach_; }
  [[nodiscard]] std::uint32_t reach_for(Label label) const override;
  /// The step at which a loop is noticed depends on the reach, and traces that users keep show it.
  void keep_full_reach() { has_full_reach_ = true; }

  [[nodiscard]] Term awaited_term() const override { return awaited_; }
  [[nodiscard]] Match resume(Term normal_form) override;
  [[nodiscard]] std::string_view awaiting_rule() const override;

  void show_roots(Compaction& compaction) override;

private:
  /// How far the matching of one term has come.
  struct Attempt {
    Term term;
    std::span<const RuleNumber> untried; ///< from the present rule on
    std::size_t condition = 0;
    std::optional<Term> first_normal_form{};
    std::size_t known_part = 0; ///< of the condition's pattern: the next to compare
    Match nearest{};
  };

  void extend_reach(Label head);
  [[nodiscard]] Match try_rules(Attempt attempt);
  [[nodiscard]] std::optional<Match> try_conditions(Attempt attempt);
  /// `term` is in the scope of the rule's metavariables.
  [[nodiscard]] Match await(const Attempt& attempt, Term term);
  [[nodiscard]] bool are_alike(Term one, Term other);
  void take_images(Width support);
  void compute(const Rule& rule, std::span<const Computed> computed, Width support);
  [[nodiscard]] Calculator::Lookup data_of_images() const;
  [[nodiscard]] Term instance_of(Term side, Width support);

  RuleIndex rules_;
  Budget* steps_;
  std::vector<bool> is_head_met_; ///< by label
  Matcher matcher_;
  HintEraser hints_;
  Calculator calculator_;
  RuleNumber matched_ = 0;
  Buffer<Term> images_; ///< of the present rule's metavariables
  Term awaited_;
  Buffer<Attempt> suspended_;
  Buffer<Term> suspended_images_;
  std::uint32_t reach_ = 0;
  std::vector<std::uint32_t> reach_by_label_;
  bool has_full_reach_ = false;
};

} // namespace codb
