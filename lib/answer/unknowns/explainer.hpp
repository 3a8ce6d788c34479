#pragma once

#include "reason/unify/unifier.hpp"
#include "reason/unknown_namer.hpp"
#include "session/job.hpp"

namespace codb {

/// Says why a unification has failed or is stuck. It serves one state of the problem's unknowns.
/// Terms are shortened, in the named form, and keep the user's names.
class UnificationExplainer {
public:
  UnificationExplainer(Job& job, Problem& problem)
      : job_(job), problem_(problem), namer_(problem, job.syntax(), UnknownNamer::Names::users) {}

  /// `term` is in the scope of the problem's constants and then of `locals`.
  [[nodiscard]] std::string excerpt(Term term, const Scope& locals = {});
  /// As in `the heads differ in f ?a == g c`. A failure must not have been undone yet.
  [[nodiscard]] std::string explain(const Unifier& unifier, Unification outcome,
                                    const Scope& locals = {});
  [[nodiscard]] UnknownNamer& namer() { return namer_; }

private:
  [[nodiscard]] std::string excerpt_of_named(const NamedTerm& named);
  [[nodiscard]] Scope locals_of(const Unifier& unifier, const Equation& equation, Scope locals);
  [[nodiscard]] std::string origins_of_unknowns(const Unifier& unifier);

  Job& job_;
  Problem& problem_;
  UnknownNamer namer_;
};

} // namespace codb
