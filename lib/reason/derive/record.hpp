#pragma once

#include "reason/derive/clauses/clause.hpp"
#include "term/term.hpp"

namespace codb::derive {

class Instantiator;

/// The derivation so far, as a list of steps in prefix order, from which proofs and explanations
/// are written. Backtracking truncates it.
struct Record {
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Step {
    /// A judgement or a condition; or a variable or a hypothesis that those after it may have.
    const Instruction* instruction;
    const Clause* owner;   ///< of the instruction
    const Clause* rule;    ///< that derives the judgement; none if a hypothesis does
    std::uint32_t parent;  ///< the judgement that it is a premise of
    std::uint32_t context; ///< the innermost variable or hypothesis
    std::uint32_t first_term;
    Hint names = Hint::none; ///< the user's, for the instruction's `name_source`
    /// A `not` or a `->` that has waited gets a new step when it is tried again. This is its first.
    std::uint32_t original = none;
    Width scope = 0;               ///< of the use of `owner`; the terms of a `not` are its slots
    const Rule* rewrite = nullptr; ///< that takes the step of a `->`
    bool waits = false;

    [[nodiscard]] Premise::Op op() const { return instruction->op; }
  };

  [[nodiscard]] std::span<const Term> terms_of(std::uint32_t step) const {
    const std::size_t end = step + 1 < steps.size() ? steps[step + 1].first_term : terms.size();
    return {terms.begin() + steps[step].first_term, terms.begin() + end};
  }
  void truncate(std::uint32_t size) {
    if (size < steps.size()) terms.truncate(steps[size].first_term);
    steps.truncate(size);
  }

  Buffer<Step> steps;
  Buffer<Term> terms;
  Instantiator* instantiator = nullptr; ///< which can say what a `not` denies
};

} // namespace codb::derive
