#pragma once

#include "app/batch/terminal_client.hpp"
#include "app/options/operands.hpp"
#include "app/options/subcommand.hpp"

namespace codb {

/// A command of the library, with the operands that the command line gives it.
template <class LibraryCommand> class LibrarySubcommand : public Subcommand {
public:
  explicit LibrarySubcommand(
      std::unique_ptr<LibraryCommand> command = std::make_unique<LibraryCommand>())
      : command_(std::move(command)) {}

  [[nodiscard]] CommandHelp help() const final { return command_->help(); }

protected:
  void prepare() { command_->prepare(terminal_client(command_->input, command_->limits)); }

  std::unique_ptr<LibraryCommand> command_;
  Operands operands_;
};

} // namespace codb
