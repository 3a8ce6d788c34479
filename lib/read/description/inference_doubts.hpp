#pragma once

#include "read/description.hpp"
#include "read/description/file.hpp"

namespace codb {

/// Warns of the names in `rule` that are unlikely to mean what was meant. It is the last that the
/// file has read.
void doubt_names(const Inference& rule, const DescriptionFile& file, Description& description);

} // namespace codb
