#include "api/callback_runner.hpp"

namespace codb {
namespace {

class GivenBytes final : public ByteStream {
public:
  explicit GivenBytes(std::string_view bytes) : rest_(bytes) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t length = rest_.copy(buffer.data(), buffer.size());
    rest_.remove_prefix(length);
    return length;
  }

private:
  std::string_view rest_;
};

} // namespace

void CallbackRunner::answer_all(const Session& session, QuestionSource& questions,
                                const Answer& answer) {
  std::unique_ptr<Job> own_job;
  if (job_ == nullptr || &job_->session() != &session) own_job = std::make_unique<Job>(session);
  Job& job = own_job ? *own_job : *job_;
  const std::function<void()> before_waiting = [] {};
  while (std::optional<Question> question = questions.next(before_waiting)) {
    Response response;
    const Channel channel{[&](std::string_view lines) { pass_on(*question, response, lines); }};
    respond(job, *question, answer, channel, response);
    take(*question, std::move(response), {});
  }
}

void CallbackRunner::take(Question& question, Response response, const std::string& /*name*/) {
  pass_on(question, response, response.results);
  totals_.add(question, response);
  check_budget();
}

void CallbackRunner::pass_on(const Question& question, Response& response,
                             std::string_view results) {
  totals_.drop_repeated_warnings(response.diagnostics);
  for (const Diagnostic& diagnostic : std::exchange(response.diagnostics, {}))
    call_.report(diagnostic);
  if (!response.remarks.empty())
    call_.remark(question.item.location, std::exchange(response.remarks, {}));
  while (!results.empty()) {
    const std::size_t end = gives_records_ ? results.find('\n') : std::string_view::npos;
    call_.give_result(results.substr(0, end));
    results.remove_prefix(end == std::string_view::npos ? results.size() : end + 1);
  }
}

std::unique_ptr<ByteStream> CallbackRunner::program_input() {
  return std::make_unique<GivenBytes>(program_input_);
}

void CallbackRunner::write_program_output(std::string_view bytes) {
  if (!bytes.empty()) call_.give_result(bytes);
}

} // namespace codb
