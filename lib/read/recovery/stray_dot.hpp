#pragma once

#include "read/parse/scanner.hpp"

namespace codb {

/// The message for a dot that stands here, after part of a lambda term. It guesses what was meant
/// from the spaces and the names around it.
[[nodiscard]] std::string explain_dot(Scanner& input);

} // namespace codb
