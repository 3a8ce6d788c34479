#pragma once

#include "reason/confluence/counterexample.hpp"

namespace codb {

struct ConfluenceQuestion {
  bool is_terminating = false; ///< the user says so, and it is not checked
  bool lists_pairs = false;    ///< try to join each critical pair, even if the answer is known
};

/// Whether any two reducts of a term have a common one, whichever redexes are chosen, and whichever
/// of the rules that apply to them.
struct Confluence {
  enum class Answer : std::uint8_t { yes, no, maybe };

  Answer answer = Answer::maybe;
  Message reason; ///< the theorem, or what stands in its way; empty for `no`
  std::optional<Counterexample> counterexample;
  std::vector<CriticalPair> pairs;
};

/// The work is bounded, and running out of it gives `maybe`. So does a left side that is not a
/// pattern. Throws Failure at the user's limits.
[[nodiscard]] Confluence judge_confluence(Store& store, const Syntax& syntax,
                                          std::span<const Rule> rules, ConfluenceQuestion question,
                                          Budget& step_budget);

/// Whether the rules are left-linear and development-closed, and so confluent, as far as about
/// twice `work` shows. Left sides must be patterns. Throws Failure at the user's limits.
[[nodiscard]] bool is_development_closed(const Syntax& syntax, std::span<const Rule> rules,
                                         Work work);

} // namespace codb
