#pragma once

#include "command/command.hpp"

namespace codb {

/// Its inputs, if it has any, are goals.
[[nodiscard]] std::unique_ptr<Command> generate_command();

} // namespace codb
