#pragma once

#include "reason/chain/flaw.hpp"
#include "reason/chain/named_steps.hpp"
#include "reason/chain/reduction_claims.hpp"

namespace codb {

/// Checks the steps of a proof written for Elsa, the lambda calculus tutor: `=a>`, `=b>`, `=d>` and
/// so on. Unlike the rest of codb, these depend on names. A binder's name is its hint, and a
/// defined name is a free variable until an operator expands it.
class ElsaJudge {
public:
  struct Definitions {
    Thinning defined;
    std::vector<Term> values; ///< in the order of their levels
    bool have_names = true;   ///< one from a file in codb's language may have none for its binders
  };

  ElsaJudge(Store& store, const Scope& scope, Definitions definitions, const StepRules& rules,
            std::vector<Effort>& efforts);

  /// Nothing if the link holds. Throws Failure if that is undecided.
  [[nodiscard]] std::optional<Flaw> flaw_of(const Link& link, Term from, Term to);
  /// For the last term of an `eval`.
  [[nodiscard]] std::optional<Flaw> flaw_of_end(Term term);

private:
  /// Up to what an operator compares terms.
  struct Likeness {
    bool expands; ///< definitions
    bool renames; ///< bound variables
  };

  [[nodiscard]] Term expanded(Term term);
  [[nodiscard]] bool are_alike(Term one, Term other, Likeness likeness);
  [[nodiscard]] bool is_in(Link::Ending form, Term term);
  [[nodiscard]] std::optional<Flaw> flaw_of_operator(const Link& link, Term from, Term to);
  [[nodiscard]] std::optional<Flaw> flaw_of_likeness(Term from, Term to, Likeness likeness);
  [[nodiscard]] std::optional<Flaw> flaw_of_step(Term from, Term to, NamedSteps::Choice choice,
                                                 Likeness likeness);
  [[nodiscard]] std::optional<Flaw> flaw_of_steps(Term from, Term to, Strategy strategy);
  void refuse_if_unsolvable(Term term);

  Store& store_;
  Definitions definitions_;
  const StepRules& rules_;
  std::vector<Effort>& efforts_;
  Budget budget_;
  NamedSteps steps_;
  Substituter substituter_;
  HintEraser hints_;
};

} // namespace codb
