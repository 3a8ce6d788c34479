#pragma once

#include "reason/derive/search.hpp"
#include "session/job.hpp"

// Why a goal has no derivation, in words.
namespace codb {

/// For a search that has kept a record, and stopped at a dead end:
/// `cannot derive J, which the rule 'app' needs for K: no rule or hypothesis fits it`.
[[nodiscard]] std::string explain_dead_end(Job& job, Problem& problem, derive::Search& search);

/// For a derivation that is complete but for an equation or a condition that cannot be decided.
[[nodiscard]] std::string explain_undecided(Job& job, Problem& problem, derive::Search& search);

} // namespace codb
