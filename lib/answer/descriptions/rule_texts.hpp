#pragma once

#include "session/job.hpp"

namespace codb {

/// The parts of a rule, each for LaTeX's math mode.
struct RuleTexts {
  std::string statement;             ///< `left \longrightarrow right`, or the conclusion
  std::vector<std::string> premises; ///< or conditions
};

[[nodiscard]] RuleTexts latex_of(Job& job, const Description& description, const Rule& rule);
[[nodiscard]] RuleTexts latex_of(Job& job, const Description& description, const Inference& rule);
[[nodiscard]] RuleTexts latex_of(Job& job, const Description& description,
                                 const Property& property);

} // namespace codb
