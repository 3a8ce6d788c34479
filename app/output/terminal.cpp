#include "app/output/terminal.hpp"

#include "app/output/files/atomic_file.hpp"
#include "base/text.hpp"
#include "command/advice.hpp"
#include "command/exit_status.hpp"

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace codb {

void reserve_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) >= 0) continue;
    // open() gives the lowest free number, which is this one.
    if (open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
      open("/", O_RDONLY);
  }
}

bool is_terminal(int descriptor) { return isatty(descriptor) == 1; }

std::string file_of_standard_output() {
  std::array<char, PATH_MAX + 1> path{};
#ifdef F_GETPATH
  const bool is_known = fcntl(STDOUT_FILENO, F_GETPATH, path.data()) == 0;
#else
  const bool is_known = readlink("/proc/self/fd/1", path.data(), PATH_MAX) > 0;
#endif
  return is_known ? path.data() : "";
}

bool wants_colour(int descriptor) {
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return (no_colour == nullptr || *no_colour == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb") && is_terminal(descriptor);
}

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd wanted{descriptor, POLLOUT, 0};
      poll(&wanted, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

void write_standard_output(std::string_view text) {
  if (write_all(STDOUT_FILENO, text)) return;
  const int reason = errno;
  AtomicFile::remove_unfinished();
  if (reason == EPIPE) {
    // As any filter ends when its reader has gone.
    std::signal(SIGPIPE, SIG_DFL);
    std::raise(SIGPIPE);
  } else {
    show_error(join("cannot write the results: ", std::strerror(reason)));
  }
  _exit(exit_status(Outcome::bad_input)); // other threads may be deep in work that nobody wants
}

void write_standard_error(std::string_view text) {
  static_cast<void>(write_all(STDERR_FILENO, text)); // there is nowhere left to report a failure
}

void show(const Diagnostic& diagnostic) {
  write_standard_error(render(diagnostic, advice_by_flags, wants_colour(STDERR_FILENO)));
}

void show_hint(std::string_view file, std::string_view hint) {
  write_standard_error(join("\r\x1b[K", printable(join(file, ": note: ", hint)), '\n'));
}

void show_error(const Message& message) {
  show(Diagnostic::error(Location::of_run(), {Code::bad_input, message}));
}

} // namespace codb
