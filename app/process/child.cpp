#include "app/process/child.hpp"

#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <mutex>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>
#include <utility>

extern char** environ; // NOLINT(readability-redundant-declaration): not every unistd.h has it

namespace codb {
namespace {

void close_descriptor(int& descriptor) {
  if (descriptor >= 0) close(std::exchange(descriptor, -1));
}

/// Returns whether there was any text. At the end, it closes the pipe.
bool read_some(Pipe& pipe, std::string& text) {
  std::array<char, 16384> chunk{};
  const ssize_t length = read(pipe.reading_end(), chunk.data(), chunk.size());
  if (length > 0) text.append(chunk.data(), static_cast<std::size_t>(length));
  else if (length == 0 || errno != EINTR) pipe.close_reading_end();
  return length > 0;
}

/// codb ignores these, and a program would inherit that.
void restore_ignored_signals(posix_spawnattr_t& attributes) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  sigaddset(&signals, SIGXFSZ);
  posix_spawnattr_setsigdefault(&attributes, &signals);
}

} // namespace

Pipe::Pipe() {
  if (pipe(ends_.data()) != 0) throw std::system_error(errno, std::generic_category());
  for (const int end : ends_) fcntl(end, F_SETFD, FD_CLOEXEC);
}

Pipe::~Pipe() {
  close_reading_end();
  close_writing_end();
}

void Pipe::close_reading_end() { close_descriptor(ends_[0]); }
void Pipe::close_writing_end() { close_descriptor(ends_[1]); }

Child::Child(std::vector<std::string> words, std::optional<pid_t> group) {
  // Until its pipes are marked, another thread's child could inherit them and hold them open.
  static std::mutex starting;
  const std::lock_guard lock(starting);
  pipes_ = std::make_unique<Pipes>();
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, pipes_->input.reading_end(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipes_->output.writing_end(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipes_->errors.writing_end(), STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  restore_ignored_signals(attributes);
  posix_spawnattr_setpgroup(&attributes, group.value_or(0));
  posix_spawnattr_setflags(&attributes, group ? POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP
                                              : POSIX_SPAWN_SETSIGDEF);
  const int error =
      posix_spawnp(&id_, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category());
  // Where posix_spawn does not wait for the child, as under qemu-user, the next child could be told
  // to join this one's group before there is one. It fails harmlessly once the child has started.
  if (group) setpgid(id_, *group);

  pipes_->input.close_reading_end();
  pipes_->output.close_writing_end();
  pipes_->errors.close_writing_end();
  fcntl(pipes_->input.writing_end(), F_SETFL, O_NONBLOCK);
}

Child::~Child() {
  if (!status_) kill(id_, SIGKILL);
  wait_for_status();
}

bool Child::exchange(std::string_view& input, std::string& output, std::string& errors) {
  if (input.empty()) pipes_->input.close_writing_end();
  std::array<pollfd, 3> ends{{{pipes_->input.writing_end(), POLLOUT, 0},
                              {pipes_->output.reading_end(), POLLIN, 0},
                              {pipes_->errors.reading_end(), POLLIN, 0}}};
  // Once its output is closed it is most likely about to end, and no pipe will say when.
  const int milliseconds = has_closed_output() ? 1 : 20;
  if (poll(ends.data(), ends.size(), milliseconds) <= 0) return false;
  ssize_t sent = 0;
  if (ends[0].revents != 0) {
    sent = ::write(pipes_->input.writing_end(), input.data(), input.size());
    if (sent >= 0) input.remove_prefix(static_cast<std::size_t>(sent));
    else if (errno != EINTR && errno != EAGAIN) input = {};
  }
  if (ends[2].revents != 0) read_some(pipes_->errors, errors);
  return (ends[1].revents != 0 && read_some(pipes_->output, output)) || sent > 0;
}

std::optional<int> Child::status() {
  int status = 0;
  if (!status_ && waitpid(id_, &status, WNOHANG) != 0) status_ = status;
  return status_;
}

int Child::wait_for_status() {
  int status = 0;
  if (status_) return *status_;
  while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {}
  status_ = status;
  return status;
}

} // namespace codb
