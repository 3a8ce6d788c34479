#pragma once

#include "app/options/options.hpp"
#include "app/output/exit_status.hpp"

namespace codb {

struct CommandHelp {
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::string_view examples;
  /// A file with the command's name is an input instead. Every command added since 1.0.0 sets this,
  /// since an older script may say `codb type` to normalise a file called `type`.
  bool yields_to_file = false;
};

/// What `codb NAME` does. Its options are its members.
class Command {
public:
  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  [[nodiscard]] virtual CommandHelp help() const = 0;
  /// It may be called more than once, and for a command that is not run, so it must change nothing.
  virtual void declare(Options& options) = 0;
  /// Once the options are parsed. Throws UsageError, as for options that make no sense together.
  [[nodiscard]] virtual Outcome run() = 0;
};

/// The commands under one heading of the help.
struct CommandGroup {
  std::string_view title;
  std::vector<std::shared_ptr<Command>> commands;
};

} // namespace codb
