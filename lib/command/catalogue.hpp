#pragma once

#include "command/command.hpp"

namespace codb {

/// A new one, with its default options. Null if there is none of that name.
[[nodiscard]] std::unique_ptr<Command> make_command(std::string_view name);

} // namespace codb
