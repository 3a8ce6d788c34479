#pragma once

#include "answer/check/check.hpp"
#include "reason/chain/elsa_judge.hpp"

namespace codb {

[[nodiscard]] constexpr bool takes_single_steps(Strategy strategy) {
  return strategy != Strategy::lazy && strategy != Strategy::hereditary;
}
/// The message for a user who asks to judge a chain by `lazy` or `hereditary`.
[[nodiscard]] std::string takes_no_steps(Strategy strategy);

/// Whether it is pointless to go on to another link or chain after `failure`. It is not after a
/// step limit, since a later link may yet be refuted. Throws Failure if time is up.
[[nodiscard]] bool rules_out_a_verdict(const Failure& failure);

/// Judges one chain, `a -> b ->> c` or one of Elsa's, and puts its first flaw into words. The
/// proofs are those of reason/chain/. Both runs throw Failure if the chain is undecided.
class ChainJudge {
public:
  ChainJudge(Job& job, const ParsedItem& item, const Standards& standards);

  /// Whether each link holds.
  [[nodiscard]] Judgement run();
  /// Whether each link is a single step that holds, and the last term has no step.
  [[nodiscard]] Judgement run_as_full_reduction();

  /// With definitions unfolded and no names for binders, so that its node can be compared.
  [[nodiscard]] Term first_term() { return bare(unfolded(0)); }
  /// For a message: with the names that it was written with.
  [[nodiscard]] std::string first_text() { return text_of(terms_.front()); }

private:
  /// In a chain of Elsa's, a defined name is a variable until it is unfolded.
  [[nodiscard]] Term unfolded(std::size_t at);
  /// Without the names of its binders.
  [[nodiscard]] Term bare(Term term);
  /// Whether the strategy has no step to take from it.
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
  /// For a message, where binders keep the user's names.
  [[nodiscard]] std::string text_of(Term term);
  /// For a JSON field, where binders are named as in any other result.
  [[nodiscard]] std::string result_text_of(Term term);

  Job& job_;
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
