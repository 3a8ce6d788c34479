#pragma once

#include "reduce/rules/rule_index.hpp"

namespace codb {

/// Whether a term that matches the pattern of this condition still does, however it is rewritten
/// and whatever is put for its variables. That is so if the pattern has no constructor that heads a
/// rule, repeats no metavariable, and has no known part but data. Suzuki, Middeldorp and Ida call
/// such rules right-stable.
[[nodiscard]] bool is_stable_pattern(const RuleIndex& rules, RuleNumber number,
                                     std::size_t condition);

} // namespace codb
