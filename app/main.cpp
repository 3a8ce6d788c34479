#include "app/commands/commands.hpp"
#include "app/options/command_line.hpp"
#include "app/output/terminal.hpp"

#include <csignal>

namespace codb {
namespace {

Outcome run(std::vector<std::string> arguments) {
  try {
    return run_command_line(all_commands(), std::move(arguments));
  } catch (const UsageError& error) {
    if (*error.what() != '\0') show_error(error.what());
    return error.outcome();
  } catch (const std::bad_alloc&) {
    write_standard_error("codb: error: the system refused more memory\n");
    return Outcome::no_answer;
  } catch (const Failure& failure) {
    show_error(failure.message());
    return outcome_of(failure.status());
  }
}

} // namespace
} // namespace codb

int main(int count, char** words) {
  codb::reserve_standard_descriptors();
  // A failed write is then seen where it happens, and no unfinished file is left.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return codb::exit_status(
      codb::run(std::vector<std::string>(words + std::min(count, 1), words + count)));
}
