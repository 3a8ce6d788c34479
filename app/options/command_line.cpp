#include "app/options/command_line.hpp"

#include "app/options/command_meant.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"
#include "read/source/diagnostic.hpp"

#include <algorithm>
#include <filesystem>

namespace codb {
namespace {

std::string overview_of(std::span<const CommandGroup> groups) {
  constexpr std::size_t name_column = 12;
  std::string text = "codb converts and normalises terms with binders.\n\n"
                     "Usage: codb [COMMAND] [OPTIONS] [FILE...]\n";
  for (const CommandGroup& group : groups) {
    text += join('\n', group.title, ":\n");
    for (const auto& command : group.commands) {
      const CommandHelp help = command->help();
      const std::string gap(name_column - help.name.size(), ' ');
      text += join("  ", help.name, gap, help.summary, '\n');
    }
  }
  // app/completion/codb.bash takes the commands from the lines above this one.
  return join(text, "\nEach has its own options and examples under 'codb COMMAND --help'. ",
              "Those of nf:\n");
}

std::string usage_of(const CommandHelp& help) {
  return join(help.summary, ".\n\nUsage: codb ", help.name, " [OPTIONS] ", help.operands, '\n');
}

/// `opening` is what the help starts with.
Outcome parse_and_run(Subcommand& command, std::vector<std::string> arguments,
                      const std::string& opening) {
  bool wants_help = false;
  bool wants_version = false;
  Flags flags(command.help().name);
  command.declare(flags);
  flags.heading(Options::Heading::other);
  flags.flag("-h,--help", "Show this help", wants_help);
  flags.flag("--version", "Show the version", wants_version);
  flags.parse(std::move(arguments));
  if (wants_help) {
    write_standard_output(join(
        opening, flags.help(), "\nExamples:\n", command.help().examples,
        "\n\nExit status: 0 done or yes, 1 different or no, 2 bad input or usage, 3 no answer.\n"));
  } else if (wants_version) {
    write_standard_output("codb " CODB_VERSION "\n");
  } else {
    flags.take_operands();
    return command.run();
  }
  return Outcome::success;
}

Subcommand* command_called(std::string_view name, std::span<const CommandGroup> groups) {
  for (const CommandGroup& group : groups) {
    for (const auto& command : group.commands) {
      if (command->help().name == name) return command.get();
    }
  }
  return nullptr;
}

/// The place of the first argument that is neither an option of `command` nor an option's value.
std::size_t end_of_options(Subcommand& command, const std::vector<std::string>& arguments) {
  Flags flags(command.help().name);
  command.declare(flags);
  std::size_t at = 0;
  while (at < arguments.size() && arguments[at].starts_with('-') && arguments[at] != "-" &&
         arguments[at] != "--") {
    at += flags.takes_value(arguments[at]) ? 2U : 1U;
  }
  return at;
}

/// The command may follow options, as in `codb --prelude repl`, but no file.
bool can_stand_at(Subcommand& command, const std::vector<std::string>& arguments,
                  std::size_t place) {
  return place == 0 || end_of_options(command, arguments) == place;
}

/// Suggests `nf` for `codb normalize`. The word is still reported as a missing input, which it may
/// be.
void point_to_command(std::span<const CommandGroup> groups,
                      const std::vector<std::string>& arguments) {
  const auto is_stray_word = [&](const std::string& word) {
    std::error_code ignored;
    return command_meant_by(word, groups) && !std::filesystem::exists(word, ignored);
  };
  if (std::ranges::none_of(arguments, is_stray_word)) return; // declaring options takes time
  const std::size_t place = end_of_options(*groups.front().commands.front(), arguments);
  if (place >= arguments.size() || !is_stray_word(arguments[place])) return;
  write_standard_error(join("codb: warning: ", quote(printable(arguments[place])),
                            " is neither a command nor a file; did you mean 'codb ",
                            command_meant_by(arguments[place], groups).value_or(""), "'?\n"));
}

bool is_taken_by_file(const CommandHelp& help) {
  std::error_code ignored;
  if (!help.yields_to_file || !std::filesystem::exists(help.name, ignored)) return false;
  write_standard_error(
      join("codb: warning: ", quote(help.name),
           " exists here, so it is an input; for the command, write 'codb --command ", help.name,
           "'\n"));
  return true;
}

} // namespace

Outcome run_command_line(std::span<const CommandGroup> groups, std::vector<std::string> arguments) {
  if (!arguments.empty() && arguments.front() == "help") {
    arguments.front() = "--command";
    arguments.emplace_back("--help");
  }
  const bool is_surely_command = arguments.size() > 1 && arguments.front() == "--command";
  if (is_surely_command) arguments.erase(arguments.begin());
  for (std::size_t place = 0; place < arguments.size(); ++place) {
    Subcommand* const command = command_called(arguments[place], groups);
    if (command == nullptr || !can_stand_at(*command, arguments, place)) continue;
    if (!is_surely_command && is_taken_by_file(command->help())) continue;
    arguments.erase(arguments.begin() + static_cast<std::ptrdiff_t>(place));
    return parse_and_run(*command, std::move(arguments), usage_of(command->help()));
  }
  point_to_command(groups, arguments);
  return parse_and_run(*groups.front().commands.front(), std::move(arguments), overview_of(groups));
}

} // namespace codb
