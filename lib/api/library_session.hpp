#pragma once

#include "api/call.hpp"
#include "api/given_options.hpp"

#include <list>
#include <set>

namespace codb {

/// What a `codb_session` stands for. Each command reads a description and definitions in its own
/// way, as it does at the command line, so this keeps their texts, and a few commands that have
/// read them already. One thread at a time may use it. Its functions throw UsageError and Failure.
class LibrarySession {
public:
  explicit LibrarySession(Cancellation& cancellation) : cancellation_(cancellation) {}
  LibrarySession(const LibrarySession&) = delete;
  LibrarySession& operator=(const LibrarySession&) = delete;
  ~LibrarySession();

  /// Checks the options, and reads what they name.
  void open(Call& call, std::string_view options);
  void define(Call& call, std::string_view definitions);
  [[nodiscard]] Outcome run(Call& call, std::string_view command, std::string_view options,
                            std::span<const std::string_view> texts);

private:
  /// A command that is ready to run with certain options.
  struct Prepared {
    std::string name;
    std::string options;
    GivenFiles files{};
    std::unique_ptr<Command> command{};
    std::vector<Diagnostic> warnings{}; ///< from what it has read, which each run gives again
    bool gives_records = true;
    std::size_t definitions_read = 0;
    std::unique_ptr<Job> job{};
  };

  /// Enough for a program that takes turns with a few kinds of call.
  static constexpr std::size_t most_prepared = 16;

  /// A list of one, taken out of `prepared_` or new. It goes back only if all goes well, so
  /// whatever a fault or a cancellation has left half done is dropped.
  [[nodiscard]] std::list<Prepared> take_prepared(std::string_view name, std::string_view options);
  void put_back(std::list<Prepared>& one);
  /// False if it has to be prepared afresh.
  [[nodiscard]] bool catch_up(Prepared& prepared) const;
  void prepare(Prepared& prepared);
  void report(const Diagnostic& diagnostic);

  Cancellation& cancellation_;
  GivenOptions options_;
  std::vector<Input> definitions_;
  std::set<std::string> said_of_definitions_; ///< the warnings that `define` has given
  std::list<Prepared> prepared_;              ///< the most recently used first

  // Of the present call.
  Call* call_ = nullptr;
  std::vector<Diagnostic>* held_warnings_ = nullptr; ///< where they go while files are read
};

} // namespace codb
