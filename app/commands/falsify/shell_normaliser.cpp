#include "app/commands/falsify/shell_normaliser.hpp"

#include "app/output/terminal.hpp"
#include "app/process/shell_command.hpp"
#include "base/failure.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <chrono>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace codb {
namespace {

/// One run of the command.
class NormaliserRun {
public:
  NormaliserRun(const std::string& command, std::size_t lines, double patience)
      : command_(command), wanted_(lines), patience_(patience) {}
  NormaliserRun(const NormaliserRun&) = delete;
  NormaliserRun& operator=(const NormaliserRun&) = delete;
  ~NormaliserRun() {
    if (has_progress_line_) write_standard_error("\r\x1b[K");
  }

  Transcript run(std::string_view input) {
    Child& shell = command_.shell();
    for (double last_heard = 0; transcript_.ending == Transcript::Ending::finished;) {
      // Asked first, so that all that it wrote before it ended is still read.
      const std::optional<int> status = shell.status();
      const std::size_t errors_before = transcript_.errors.size();
      const bool is_heard = exchange(input);
      const bool is_drained = !is_heard && transcript_.errors.size() == errors_before;
      keep_end_of_errors();
      if (is_heard) last_heard = seconds();
      if (status && (is_drained || is_silent_since(last_heard))) return ended_with(*status);
      if (is_silent_since(last_heard)) transcript_.ending = Transcript::Ending::hung;
      show_progress();
    }
    transcript_.seconds = seconds();
    return std::move(transcript_);
  }

private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - started_).count();
  }

  /// One that has answered everything, but does not stop at the end of its input, gets only a
  /// second.
  [[nodiscard]] bool is_silent_since(double then) const {
    const double silence = seconds() - then;
    const bool has_answered_all = wanted_ > 0 && lines_ == wanted_;
    return (patience_ > 0 && silence > patience_) || (has_answered_all && silence > 1);
  }

  bool exchange(std::string_view& input) {
    std::string& output = transcript_.output;
    const auto before = static_cast<std::ptrdiff_t>(output.size());
    const bool is_heard = command_.shell().exchange(input, output, transcript_.errors);
    lines_ += static_cast<std::size_t>(std::count(output.begin() + before, output.end(), '\n'));
    constexpr std::size_t most_bytes = std::size_t{256} << 20U;
    if (lines_ > 4 * wanted_ + 1000 || output.size() > most_bytes)
      transcript_.ending = Transcript::Ending::flooded;
    return is_heard;
  }

  void keep_end_of_errors() {
    constexpr std::size_t most_bytes = 1000;
    std::string& errors = transcript_.errors;
    if (errors.size() <= most_bytes) return;
    const std::size_t cut = errors.size() - most_bytes;
    const std::size_t line_end = errors.find('\n', cut);
    errors.erase(0, line_end < errors.size() - 1 ? line_end + 1 : cut);
  }

  [[nodiscard]] Transcript ended_with(int status) {
    transcript_.seconds = seconds();
    if (status == 0) return std::move(transcript_);
    constexpr int not_executable = 126;
    constexpr int not_found = 127;
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    if ((code == not_executable || code == not_found) && transcript_.output.empty()) {
      const std::string_view errors = transcript_.errors;
      throw Failure(Reason::bad_input,
                    join("cannot run the command: ", errors.substr(0, errors.find('\n'))));
    }
    transcript_.ending = Transcript::Ending::crashed;
    transcript_.cause = WIFEXITED(status) ? join("exited with status ", code)
                                          : join("was killed by signal ", WTERMSIG(status));
    return std::move(transcript_);
  }

  void show_progress() {
    if (!shows_progress_ || seconds() < next_progress_) return;
    next_progress_ = seconds() + 0.1;
    has_progress_line_ = true;
    write_standard_error(join('\r', lines_, " of ", counted(wanted_, "answer"), "\x1b[K"));
  }

  Clock::time_point started_ = Clock::now();
  ShellCommand command_;
  std::size_t wanted_;
  double patience_;
  std::size_t lines_ = 0;
  Transcript transcript_;
  bool shows_progress_ = is_terminal(STDERR_FILENO);
  bool has_progress_line_ = false;
  double next_progress_ = 0.3;
};

} // namespace

Normaliser shell_normaliser(std::string command) {
  return
      [command = std::move(command)](std::string_view input, std::size_t lines, double patience) {
        try {
          return NormaliserRun(command, lines, patience).run(input);
        } catch (const std::system_error& error) {
          throw Failure(Reason::bad_input, "cannot run the command: " + error.code().message());
        }
      };
}

} // namespace codb
