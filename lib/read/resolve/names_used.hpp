#pragma once

#include "read/resolve/definitions.hpp"

namespace codb {

/// The names and literals in `fragment`, from left to right, and then those in the user's
/// definitions that it reaches. A name that has since been given another meaning is left out.
[[nodiscard]] NamesUsed names_used_by(const Fragment& fragment, const Definitions& definitions);

} // namespace codb
