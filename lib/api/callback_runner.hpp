#pragma once

#include "api/call.hpp"
#include "command/runner.hpp"

namespace codb {

/// How the C library runs a command: on the caller's thread, with each result as an event.
/// Once the call is cancelled, it throws Failure at the next response.
class CallbackRunner final : public Runner {
public:
  /// `job` is kept from call to call for the command's own session, if it has one. With
  /// `gives_records` each line of results is an event of its own.
  CallbackRunner(Call& call, Job* job, bool gives_records, std::string_view program_input)
      : call_(call), job_(job), gives_records_(gives_records), program_input_(program_input) {}

  void answer_all(const Session& session, QuestionSource& questions, const Answer& answer) override;
  void take(Question& question, Response response, const std::string& name) override;
  void add_fault(Outcome outcome, const std::string& /*summary*/) override {
    totals_.add_fault(outcome);
  }
  [[nodiscard]] const Totals& totals() const override { return totals_; }
  [[nodiscard]] std::unique_ptr<ByteStream> program_input() override;
  void write_program_output(std::string_view bytes) override;

private:
  /// The messages that `response` has so far, and then `results`.
  void pass_on(const Question& question, Response& response, std::string_view results);

  Call& call_;
  Job* job_;
  bool gives_records_;
  std::string_view program_input_;
  Totals totals_;
};

} // namespace codb
