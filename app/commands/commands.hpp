#pragma once

#include "app/options/command.hpp"

namespace codb {

// Declares and calls `NAME_command()`, which the command's own file defines. So a new command is
// written just once here.
#define CODB_COMMAND(name)                                                                         \
  [] {                                                                                             \
    extern std::unique_ptr<Command> name##_command();                                              \
    return name##_command();                                                                       \
  }()

/// Every command, in the order of the help. The first is the default.
[[nodiscard]] inline std::vector<CommandGroup> all_commands() {
  return {
      {"Transform",
       {CODB_COMMAND(nf), CODB_COMMAND(convert), CODB_COMMAND(subst), CODB_COMMAND(execute)}},
      {"Compare", {CODB_COMMAND(diff), CODB_COMMAND(check)}},
      {"Explore",
       {CODB_COMMAND(trace), CODB_COMMAND(info), CODB_COMMAND(draw), CODB_COMMAND(repl)}},
      {"Reason",
       {CODB_COMMAND(type), CODB_COMMAND(unify), CODB_COMMAND(derive), CODB_COMMAND(confluence)}},
      {"Test", {CODB_COMMAND(generate), CODB_COMMAND(falsify)}}};
}

#undef CODB_COMMAND

} // namespace codb
