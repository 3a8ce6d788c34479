#pragma once

#include "app/options/subcommand.hpp"

namespace codb {

/// Runs the command that `arguments` name, or else the first; or prints the help or the version.
/// Throws UsageError.
[[nodiscard]] Outcome run_command_line(std::span<const CommandGroup> groups,
                                       std::vector<std::string> arguments);

} // namespace codb
