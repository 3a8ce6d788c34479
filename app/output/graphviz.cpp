#include "app/output/graphviz.hpp"

#include "base/budget.hpp"
#include "base/failure.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <mutex>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>

extern char** environ; // NOLINT(readability-redundant-declaration): not every unistd.h has it

namespace codb {
namespace {

[[noreturn]] void fail(const std::string& reason) {
  throw Failure(Reason::bad_input, join("cannot run Graphviz's dot: ", reason,
                                        "; install the package graphviz, or use --to dot"));
}

class Pipe {
public:
  Pipe() {
    if (pipe(ends_.data()) != 0) fail(std::strerror(errno));
    for (const int end : ends_) fcntl(end, F_SETFD, FD_CLOEXEC);
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    close_reading_end();
    close_writing_end();
  }

  [[nodiscard]] int reading_end() const { return ends_[0]; }
  [[nodiscard]] int writing_end() const { return ends_[1]; }
  void close_reading_end() { close_end(ends_[0]); }
  void close_writing_end() { close_end(ends_[1]); }

private:
  static void close_end(int& end) {
    if (end >= 0) close(std::exchange(end, -1));
  }

  std::array<int, 2> ends_{};
};

pid_t start_dot(const Pipe& input, const Pipe& output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.reading_end(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.writing_end(), STDOUT_FILENO);
  std::array<std::string, 3> words{"dot", "-q", "-Tsvg"};
  const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) fail(std::strerror(error));
  return child;
}

/// A child that is killed if the term's work ends before it has.
class Child {
public:
  explicit Child(pid_t id) : id_(id) {}
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ == 0) return;
    kill(id_, SIGKILL);
    wait_for_status();
  }

  int wait_for_status() {
    int status = 0;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {}
    id_ = 0;
    return status;
  }

private:
  pid_t id_;
};

/// Sends `text` and returns the whole reply, with an eye on the time limit.
std::string reply_to(std::string_view text, Pipe& input, const Pipe& output) {
  constexpr int milliseconds_between_checks = 20;
  fcntl(input.writing_end(), F_SETFL, O_NONBLOCK);
  std::string reply;
  std::array<char, 4096> chunk{};
  while (true) {
    check_budget();
    if (text.empty()) input.close_writing_end();
    std::array<pollfd, 2> ends{
        {{input.writing_end(), POLLOUT, 0}, {output.reading_end(), POLLIN, 0}}};
    if (poll(ends.data(), ends.size(), milliseconds_between_checks) <= 0) continue;
    if (ends[0].revents != 0) {
      const ssize_t sent = ::write(input.writing_end(), text.data(), text.size());
      if (sent >= 0) text.remove_prefix(static_cast<std::size_t>(sent));
      else if (errno != EINTR && errno != EAGAIN) fail("it failed");
    }
    if (ends[1].revents == 0) continue;
    const ssize_t length = read(output.reading_end(), chunk.data(), chunk.size());
    if (length > 0) reply.append(chunk.data(), static_cast<std::size_t>(length));
    else if (length == 0 || errno != EINTR) return reply;
  }
}

} // namespace

std::string lay_out_as_svg(std::string_view graph) {
  // Until its pipes are marked, another thread's child could inherit them and hold them open.
  static std::mutex starting;
  std::unique_lock lock(starting);
  Pipe input;
  Pipe output;
  Child child(start_dot(input, output));
  lock.unlock();

  input.close_reading_end();
  output.close_writing_end();
  std::string svg = reply_to(graph, input, output);
  if (svg.find("</svg>") == std::string::npos || child.wait_for_status() != 0) fail("it failed");
  std::ranges::replace(svg, '\n', ' ');
  return svg.substr(0, svg.find_last_not_of(' ') + 1);
}

} // namespace codb
