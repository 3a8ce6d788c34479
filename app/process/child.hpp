#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <sys/types.h>
#include <vector>

namespace codb {

/// Its ends are closed in any program that codb starts, unless they are given to it.
class Pipe {
public:
  /// Throws std::system_error.
  Pipe();
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe();

  /// Each is -1 once it is closed.
  [[nodiscard]] int reading_end() const { return ends_[0]; }
  [[nodiscard]] int writing_end() const { return ends_[1]; }
  void close_reading_end();
  void close_writing_end();

private:
  std::array<int, 2> ends_{};
};

/// Another program, with pipes for its standard streams. It is killed if it outlives this.
class Child {
public:
  /// It stays in codb's process group, unless it is to join `group`, or with 0 to lead a new one.
  /// Throws std::system_error.
  explicit Child(std::vector<std::string> words, std::optional<pid_t> group = std::nullopt);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  [[nodiscard]] pid_t id() const { return id_; }

  /// Waits a moment for the program to take some of `input`, or to write. Returns whether it has
  /// taken input or written output. Its standard input is closed when `input` is used up.
  bool exchange(std::string_view& input, std::string& output, std::string& errors);
  [[nodiscard]] bool has_closed_output() const { return pipes_->output.reading_end() < 0; }

  /// As `waitpid` gives it, if the program has ended.
  [[nodiscard]] std::optional<int> status();
  int wait_for_status();

private:
  struct Pipes {
    Pipe input;
    Pipe output;
    Pipe errors;
  };

  std::unique_ptr<Pipes> pipes_;
  pid_t id_ = 0;
  std::optional<int> status_;
};

} // namespace codb
