#pragma once

#include "app/commands/check/verdict.hpp"
#include "reason/chain/elsa_judge.hpp"

namespace codb {

[[nodiscard]] constexpr bool takes_single_steps(Strategy strategy) {
  return strategy != Strategy::lazy && strategy != Strategy::hereditary;
}
/// Why such a strategy cannot judge a chain.
[[nodiscard]] std::string takes_no_steps(Strategy strategy);

/// Whether it is pointless to go on to another link or chain after `failure`. Throws if time is up.
[[nodiscard]] bool rules_out_a_verdict(const Failure& failure);

/// Judges one chain, and puts its first flaw into words. Both runs throw Failure if it is
/// undecided.
class ChainJudge {
public:
  ChainJudge(Reply& reply, const ParsedItem& item, const Standards& standards);

  /// Whether each link holds.
  [[nodiscard]] Judgement run();
  /// Whether each link is a single step that holds, and the last term has no step.
  [[nodiscard]] Judgement run_as_full_reduction();

  /// With no definition folded, and no names for its binders.
  [[nodiscard]] Term first_term() { return bare(unfolded(0)); }
  /// For a message: with the names that it was written with.
  [[nodiscard]] std::string first_text() { return text_of(terms_.front()); }

private:
  /// In a chain of Elsa's, a defined name is a variable until it is unfolded.
  [[nodiscard]] Term unfolded(std::size_t at);
  [[nodiscard]] Term bare(Term term);
  [[nodiscard]] bool is_final(Term term);
  [[nodiscard]] ReductionClaims claims();

  [[nodiscard]] Judgement judge_each_link(Judgement (ChainJudge::*judge_link)(std::size_t));
  [[nodiscard]] Judgement judge_as_written(std::size_t at);
  [[nodiscard]] Judgement judge_as_single_step(std::size_t at);
  [[nodiscard]] std::optional<Flaw> flaw_of(const Link& link, Term from, Term to);

  /// `written` is the term after the link.
  [[nodiscard]] Judgement in_words(const Flaw& flaw, const Link& link, Term written);
  [[nodiscard]] std::string place_of(std::size_t at) const;
  [[nodiscard]] std::string does_not_follow(Term written);
  [[nodiscard]] std::string step_name(const Link& link) const;
  [[nodiscard]] std::string what_a_step_gives(std::span<const Term> results, const Link& link);
  [[nodiscard]] std::string text_of(Term term);
  /// For a record, where terms are named as results are.
  [[nodiscard]] std::string result_text_of(Term term);

  Reply& reply_;
  const ParsedItem& item_;
  const Chain& chain_;
  const Standards& standards_;
  StepRules rules_;
  std::vector<Term> terms_;
  HintEraser hints_;
  std::optional<ElsaJudge::Definitions> definitions_;
  std::optional<ElsaJudge> elsa_;
};

} // namespace codb
