#pragma once

#include "answer/reply.hpp"
#include "app/options/command.hpp"
#include "app/options/groups.hpp"

namespace codb {

/// A command that gives one answer for each term of its inputs.
class PerTermCommand : public Command {
public:
  explicit PerTermCommand(const Needs& needs = {}) : needs_(needs) {}

  void declare(Options& options) final;

protected:
  /// The command's own options, which the help lists after those for input.
  virtual void declare_own(Options&) {}
  /// The ending of the file in `--out-dir` that gets the results of `input`, unless they are JSON.
  [[nodiscard]] virtual std::string ending_for(const std::filesystem::path& input) const;

  /// The session that the options describe. Throws UsageError.
  [[nodiscard]] std::unique_ptr<Session> open() const;
  [[nodiscard]] Outcome answer_each_term(const Session& session, const Answer& answer) const;
  /// The whole run, for a command that has nothing of its own to check or prepare.
  [[nodiscard]] Outcome answer_each_term(const Answer& answer) const;

  InputOptions input_;
  StyleOptions style_;
  LimitOptions limits_;
  std::string out_dir_;
  /// If set, makes one document of all the results for a file, as several SVG pictures need.
  std::function<std::string(std::string_view results)> as_one_file_;
  /// If it is not empty, gets a report in which each term is a test.
  std::string junit_file_;
  Needs needs_;
};

} // namespace codb
