#include "app/batch/batch_runner.hpp"

#include "app/batch/case_batches.hpp"
#include "app/batch/file_system.hpp"
#include "app/batch/pool.hpp"
#include "app/output/terminal.hpp"

namespace codb {
namespace {

/// Fails every term but the first that goes to one file or stream. In packed bits, what follows a
/// term would be read as its input.
class OneTermForEachOutput final : public QuestionSource {
public:
  OneTermForEachOutput(QuestionSource& questions, bool has_file_for_each_input)
      : questions_(questions), has_file_for_each_input_(has_file_for_each_input) {}

  [[nodiscard]] std::optional<Question> next(const std::function<void()>& before_waiting) override {
    std::optional<Question> question = questions_.next(before_waiting);
    if (!question) return question;
    ParsedItem& item = question->item;
    if (question->counts() && std::exchange(has_term_, true) && item.status == Status::ok) {
      item.fail(item.location,
                {Code::bad_input, "the form blc8 holds one term, and this is another; use --to "
                                  "blc, or --out-dir with one term in each file"});
    }
    if (question->ends_input && has_file_for_each_input_) has_term_ = false;
    return question;
  }

private:
  QuestionSource& questions_;
  bool has_file_for_each_input_;
  bool has_term_ = false;
};

} // namespace

BatchRunner::BatchRunner(const Command& command, std::span<const Input> inputs,
                         std::string junit_file, OutputFiles targets)
    : threads_(command.limits.threads), has_file_for_each_input_(!targets.empty()),
      sink_(command.input, inputs, std::move(targets)), junit_file_(std::move(junit_file)) {
  if (junit_file_ == "-") sink_.discard_results(); // they would spoil the XML
}

void BatchRunner::answer_all(const Session& session, QuestionSource& questions,
                             const Answer& answer) {
  if (!junit_file_.empty())
    sink_.observe_by([this](const BatchEntry& entry) { report_.add(entry); });
  OneTermForEachOutput packable(questions, has_file_for_each_input_);
  run_batch(session, session.style().to_packed_bits ? packable : questions, answer, sink_,
            threads_);
  sink_.observe_by({});
}

void BatchRunner::take(Question& question, Response response, const std::string& name) {
  BatchEntry entry{question, std::move(response)};
  report_.add(entry, name);
  sink_.take(entry);
  sink_.flush();
}

void BatchRunner::add_fault(Outcome outcome, const std::string& summary) {
  sink_.totals().add_fault(outcome);
  report_.add_error(summary);
}

Tally BatchRunner::try_cases(Job& /*job*/, const PropertyTest& test) {
  return tally_in_parallel(test, threads_);
}

std::unique_ptr<ByteStream> BatchRunner::program_input() { return standard_input_stream(); }

void BatchRunner::write_program_output(std::string_view bytes) { write_standard_output(bytes); }

Outcome BatchRunner::finish() {
  try {
    if (!junit_file_.empty()) report_.write(junit_file_);
  } catch (const Failure& failure) {
    show_error(failure.message());
    return Outcome::bad_input;
  }
  return totals().outcome();
}

} // namespace codb
