#pragma once

#include "app/options/subcommand.hpp"

namespace codb {

/// Every command, in the order of the help. The first is the default.
[[nodiscard]] std::vector<CommandGroup> all_commands();

// Those that add more to a command of the library than a PerTermSubcommand does.
[[nodiscard]] std::unique_ptr<Subcommand> execute_subcommand();
[[nodiscard]] std::unique_ptr<Subcommand> diff_subcommand();
[[nodiscard]] std::unique_ptr<Subcommand> check_subcommand();
[[nodiscard]] std::unique_ptr<Subcommand> draw_subcommand();
[[nodiscard]] std::unique_ptr<Subcommand> repl_subcommand();
[[nodiscard]] std::unique_ptr<Subcommand> confluence_subcommand();
[[nodiscard]] std::unique_ptr<Subcommand> generate_subcommand();
[[nodiscard]] std::unique_ptr<Subcommand> falsify_subcommand();

} // namespace codb
