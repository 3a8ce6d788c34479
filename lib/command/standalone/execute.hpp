#pragma once

#include "command/command.hpp"

namespace codb {

/// Its one input is the program. What that reads and writes is the runner's.
[[nodiscard]] std::unique_ptr<Command> execute_command();

} // namespace codb
