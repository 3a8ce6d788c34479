#pragma once

#include "app/process/child.hpp"

namespace codb {

/// A user's shell command, with all that it starts. None of that outlives this, or codb.
///
/// It has a process group of its own, led by a guard: a shell that kills the group when its input
/// ends, as that does however codb ends, even by SIGKILL. One runs at a time.
class ShellCommand {
public:
  /// Throws std::system_error.
  explicit ShellCommand(const std::string& command);
  ShellCommand(const ShellCommand&) = delete;
  ShellCommand& operator=(const ShellCommand&) = delete;
  ~ShellCommand();

  [[nodiscard]] Child& shell() { return shell_; }

private:
  Child guard_;
  Child shell_;
};

} // namespace codb
