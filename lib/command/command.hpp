#pragma once

#include "command/exit_status.hpp"
#include "command/options/groups.hpp"
#include "command/runner.hpp"

namespace codb {

struct CommandHelp {
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::string_view examples;
  /// A file with the command's name is an input instead. Every command added since 1.0.0 sets this,
  /// since an older script may say `codb type` to normalise a file called `type`.
  bool yields_to_file = false;
};

/// What `codb NAME` means, for every client: its options, which of them go together, and the
/// questions that it asks of its inputs. A client has it `declare` its options, fills them in,
/// calls `prepare` once, and may then `run` it on any number of inputs. Each step may throw
/// UsageError.
class Command {
public:
  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  [[nodiscard]] virtual CommandHelp help() const = 0;
  /// It may be called more than once, and for a command that is not run, so it must change nothing.
  virtual void declare(Options& options) = 0;
  /// Checks the options, and reads whatever description and definitions they name.
  void prepare(Client client);
  /// The outcome is in the runner's totals.
  virtual void run(std::span<const Input> inputs, Runner& runner) = 0;

  /// The one that `prepare` has opened, if any.
  [[nodiscard]] const Session* session() const { return session_.get(); }
  /// After `prepare`: has the same effect as if `definitions` had been loaded last. False if it is
  /// too late for that. After a fault, some of them may be left.
  [[nodiscard]] virtual bool define(const Input& definitions);

  // The options that most commands have. A client may look at them, and set those of its own.
  InputOptions input;
  StyleOptions style;
  LimitOptions limits;

protected:
  virtual void set_up() = 0;

  [[nodiscard]] const Client& client() const { return client_; }
  /// Opens the session that the options describe.
  Session& open(const Needs& needs);
  /// Reports an error that belongs to no input.
  void fail(Runner& runner, const std::string& message) const;

private:
  Client client_;
  std::unique_ptr<Session> session_;
};

/// Text that is given in place of a file: the `place`th of `count`, from 0. It is named as `-e` is.
[[nodiscard]] Input text_input(std::string text, std::size_t place, std::size_t count);

/// The whole response to a question that a command answers on its own thread.
[[nodiscard]] Response response_to(Job& job, const Question& question, const Answer& answer);

} // namespace codb
