#include "app/process/shell_command.hpp"

#include "app/process/system_file.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <csignal>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>
#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace codb {
namespace {

/// On Linux, a process whose parent has ended then becomes codb's child, and not init's. That finds
/// one that has left the group, as those under `timeout` and `setsid` do.
void adopt_orphans() {
#ifdef __linux__
  prctl(PR_SET_CHILD_SUBREAPER, 1);
#endif
}

std::vector<pid_t> own_children() {
  const std::string list = contents_of(join("/proc/self/task/", getpid(), "/children"));
  std::vector<pid_t> children;
  for (const std::string_view word : pieces_of(list, ' ')) {
    if (!word.empty() && is_number(word)) children.push_back(std::stoi(std::string(word)));
  }
  return children;
}

/// A shell that has replaced itself by codb, as in `server & exec codb`, has left it these.
const std::vector<pid_t>& inherited_children() {
  static const std::vector<pid_t> children = own_children();
  return children;
}

void end_orphans() {
  for (bool has_found = true; std::exchange(has_found, false);) {
    for (const pid_t child : own_children()) {
      if (std::ranges::count(inherited_children(), child) > 0 || kill(child, SIGKILL) != 0)
        continue;
      waitpid(child, nullptr, 0);
      has_found = true;
    }
  }
}

std::vector<std::string> guard_words() {
  static_cast<void>(inherited_children());
  adopt_orphans();
  return {"/bin/sh", "-c", "read -r line; kill -KILL 0"};
}

} // namespace

ShellCommand::ShellCommand(const std::string& command)
    : guard_(guard_words(), 0), shell_({"/bin/sh", "-c", command}, guard_.id()) {}

ShellCommand::~ShellCommand() {
  kill(-guard_.id(), SIGKILL);
  if (!shell_.status()) {
    kill(-shell_.id(), SIGKILL); // if it has made a group of its own
    kill(shell_.id(), SIGKILL);
  }
  shell_.wait_for_status();
  guard_.wait_for_status();
  end_orphans();
}

} // namespace codb
