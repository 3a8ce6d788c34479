#pragma once

#include "app/commands/library_subcommand.hpp"
#include "app/output/result_sink.hpp"
#include "command/per_term/per_term.hpp"

namespace codb {

/// Adds folders and `--out-dir` to a command that answers each term.
class PerTermSubcommand : public LibrarySubcommand<PerTermCommand> {
public:
  enum class Report : std::uint8_t { none, junit };

  explicit PerTermSubcommand(std::unique_ptr<PerTermCommand> command, Report report = Report::none)
      : LibrarySubcommand(std::move(command)), report_(report) {}

  void declare(Flags& flags) override;
  [[nodiscard]] Outcome run() override;

protected:
  std::string out_dir_;
  /// If set, makes one document of all the results for a file, as several SVG pictures need.
  ResultSink::Compose as_one_file_;

private:
  [[nodiscard]] Outcome answer_each_term();
  /// The ending of the file in `--out-dir` that gets the results of `file`.
  [[nodiscard]] std::string ending_for(const std::filesystem::path& file) const;
  void show_summary(const ResultSink& sink, std::size_t files) const;

  Report report_;
  std::string junit_file_;
};

} // namespace codb
