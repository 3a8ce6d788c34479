#pragma once

#include "read/description.hpp"

// Rewrite systems in the formats of the Confluence Competition: TRS, HRS and ARI.
namespace codb {

/// By how the text starts, or failing that by the file's ending. It reads all of `source`.
[[nodiscard]] bool is_competition_system(Source& source);

/// Adds its sorts, functions, rules and warnings to `description`. The rules are called `r1`, `r2`
/// and so on, and their left sides need not be patterns. Throws SyntaxError.
void read_competition_system(Source& source, Description& description);

} // namespace codb
