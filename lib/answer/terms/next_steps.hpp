#pragma once

#include "answer/reply.hpp"

// The command `trace --next`.
namespace codb {

/// One step that a term can take.
struct NextStep {
  std::string_view rule;
  TextRange redex{};    ///< in the term's text, in code points. Only for JSON.
  std::string marked{}; ///< the term with the redex marked, as in a trace. Not for JSON.
  std::string result{}; ///< the whole term after the step
};

/// Each text of a term reads back as that very term, so a client can go on from any result.
struct NextSteps {
  std::string text;
  /// Outermost and leftmost first, and at one place in the order of the rules.
  std::vector<NextStep> steps;
  bool are_all = true; ///< else it is undecided whether some rule applies, and the job has warned
  memory::Charge charge;
};

/// Every single step of the job's term. Of `reduction`, only the rules and eta play a part. The
/// limit on steps is for each condition of a rule, and that on output for all the texts together.
[[nodiscard]] NextSteps next_steps(Job& job, const Reduction& reduction);

void write(Reply& reply, const NextSteps& next);

} // namespace codb
