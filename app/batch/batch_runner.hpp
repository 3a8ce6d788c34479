#pragma once

#include "app/output/junit.hpp"
#include "app/output/result_sink.hpp"
#include "command/command.hpp"

namespace codb {

/// How the command line runs a command: on a pool of threads, into a sink and any JUnit report.
class BatchRunner final : public Runner {
public:
  /// `junit_file` is empty for no report, and `-` for one in place of the results.
  BatchRunner(const Command& command, std::span<const Input> inputs, std::string junit_file = {},
              OutputFiles targets = {});

  void answer_all(const Session& session, QuestionSource& questions, const Answer& answer) override;
  void take(Question& question, Response response, const std::string& name) override;
  void add_fault(Outcome outcome, const std::string& summary) override;
  [[nodiscard]] const Totals& totals() const override { return sink_.totals(); }
  [[nodiscard]] Tally try_cases(Job& job, const PropertyTest& test) override;
  [[nodiscard]] std::unique_ptr<ByteStream> program_input() override;
  void write_program_output(std::string_view bytes) override;

  [[nodiscard]] ResultSink& sink() { return sink_; }
  /// Writes the report, and gives the outcome of the run.
  [[nodiscard]] Outcome finish();

private:
  unsigned threads_;
  bool has_file_for_each_input_;
  ResultSink sink_;
  std::string junit_file_;
  JunitReport report_;
};

} // namespace codb
