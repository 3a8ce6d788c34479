#pragma once

#include "session/job.hpp"
#include "write/json.hpp"

// Each command has a function from a Job to a typed record, and a `write` that puts the record in a
// Reply as text or as JSON. `respond` runs the two, and turns any failure into a result of its own.
namespace codb {

/// All that comes of one question, ready for a client to show.
struct Response {
  std::string results; ///< whole lines: text, or a JSON record on each
  std::vector<Diagnostic> diagnostics;
  std::string remarks; ///< whole lines that follow the diagnostics, such as that of the stats
  Outcome outcome = Outcome::success;
  std::string reason; ///< why it did not succeed
  Caveats caveats;
};

/// How a response reaches its client before it is complete.
struct Channel {
  /// Is given some lines of results ahead of the response. It may take the diagnostics that the
  /// response has so far, and may wait for the responses to earlier questions.
  std::function<void(std::string_view)> send;
  /// Calls a function while no other job runs, so that a job that they have left without memory can
  /// try again. It is empty where there are no others.
  std::function<void(const std::function<void()>&)> alone{};
};

/// A response while it is being written.
class Reply {
public:
  using AddFields = std::function<void(JsonObject&)>;

  Reply(Job& job, Response& response, const Channel& channel)
      : job_(job), response_(response), channel_(channel) {}

  [[nodiscard]] Job& job() { return job_; }
  [[nodiscard]] const Style& style() const { return job_.style(); }
  [[nodiscard]] Response& response() { return response_; }

  /// The lines that have not been sent yet. A failure discards them.
  [[nodiscard]] Output& out() { return out_; }
  /// A JSON record with the fields that every record has.
  [[nodiscard]] JsonObject start_record();
  void end_line() { out_.put('\n'); }
  /// A whole line: `text`, or a JSON record with that `form` and `text`, which `add_fields` ends.
  void write_line(std::string_view form, std::string_view text, const AddFields& add_fields = {});
  /// Passes on the lines so far, which a later failure then leaves in place.
  void send();
  [[nodiscard]] bool has_sent() const { return has_sent_; }

private:
  Job& job_;
  Response& response_;
  const Channel& channel_;
  Output out_;
  bool has_sent_ = false;
};

/// What a command does with a question that was read without error. Threads call it at once.
using Answer = std::function<void(Reply&)>;

/// Has `job` run `answer` on `question`, within the session's limits. If that fails, or the
/// question could not be read, the result is a line that says so.
void respond(Job& job, const Question& question, const Answer& answer, const Channel& channel,
             Response& response);

} // namespace codb
