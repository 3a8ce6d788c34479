#include "app/commands/commands.hpp"

#include "app/commands/per_term.hpp"

namespace codb {

std::vector<CommandGroup> all_commands() {
  using Report = PerTermSubcommand::Report;
  const auto per_term = [](std::unique_ptr<PerTermCommand> command, Report report = Report::none) {
    return std::make_shared<PerTermSubcommand>(std::move(command), report);
  };
  return {
      {"Transform",
       {per_term(nf_command()), per_term(convert_command()), per_term(subst_command()),
        execute_subcommand()}},
      {"Compare", {diff_subcommand(), check_subcommand()}},
      {"Explore",
       {per_term(trace_command()), per_term(info_command()), draw_subcommand(), repl_subcommand()}},
      {"Reason",
       {per_term(type_command()), per_term(unify_command()),
        per_term(derive_command(), Report::junit), confluence_subcommand()}},
      {"Test", {generate_subcommand(), falsify_subcommand()}}};
}

} // namespace codb
