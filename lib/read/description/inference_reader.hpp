#pragma once

#include "read/description.hpp"
#include "read/description/file.hpp"

namespace codb {

/// Reads the `infer` at which the file stands, once the judgements are known. Throws SyntaxError.
void read_inference(DescriptionFile& file, Description& description);
/// Likewise a `property`.
void read_property(DescriptionFile& file, Description& description);

} // namespace codb
