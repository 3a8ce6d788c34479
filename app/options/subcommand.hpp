#pragma once

#include "app/options/flags.hpp"
#include "command/command.hpp"

namespace codb {

/// `codb NAME` on a command line. Most add files, folders and reports to a Command of the library.
class Subcommand {
public:
  Subcommand() = default;
  Subcommand(const Subcommand&) = delete;
  Subcommand& operator=(const Subcommand&) = delete;
  virtual ~Subcommand() = default;

  [[nodiscard]] virtual CommandHelp help() const = 0;
  /// It may be called more than once, and for a command that is not run, so it must change nothing.
  virtual void declare(Flags& flags) = 0;
  /// Once the options are parsed. Throws UsageError, as for options that make no sense together.
  [[nodiscard]] virtual Outcome run() = 0;
};

/// The commands under one heading of the help.
struct CommandGroup {
  std::string_view title;
  std::vector<std::shared_ptr<Subcommand>> commands;
};

} // namespace codb
