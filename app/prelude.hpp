#pragma once

#include <string_view>

namespace codb {

/// samples/prelude.lam, which the build puts into the program.
extern const std::string_view prelude_text;

} // namespace codb
