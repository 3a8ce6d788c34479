#pragma once

#include "app/options/subcommand.hpp"

#include <optional>

namespace codb {

/// The command that `word` misspells, or that other tools know by that name.
[[nodiscard]] std::optional<std::string_view>
command_meant_by(std::string_view word, std::span<const CommandGroup> groups);

} // namespace codb
