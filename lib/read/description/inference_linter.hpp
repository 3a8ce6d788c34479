#pragma once

#include "read/description.hpp"
#include "read/description/file.hpp"

namespace codb {

/// Warns of likely slips among the names in `rule`: a metavariable that occurs once, a misspelt
/// constant, or a variable outside its `all`. `rule` must be the last that `file` has read.
void lint_names(const Inference& rule, const DescriptionFile& file, Description& description);
void lint_names(const Property& property, const DescriptionFile& file, Description& description);

} // namespace codb
