#include "command/command.hpp"

#include "base/text.hpp"
#include "command/open_session.hpp"

namespace codb {

void Command::prepare(Client client) {
  client_ = std::move(client);
  set_up();
}

bool Command::define(const Input& definitions) {
  if (!session_) return false;
  require_success(session_->load(definitions));
  return true;
}

Session& Command::open(const Needs& needs) {
  session_ = open_session(client_, input, style, limits, needs);
  return *session_;
}

void Command::fail(Runner& runner, const std::string& message) const {
  client_.report(Diagnostic::error(Location::of_run(), {Code::bad_input, message}));
  runner.add_fault(Outcome::bad_input, message);
}

Input text_input(std::string text, std::size_t place, std::size_t count) {
  return {Input::Kind::text, count == 1 ? "<-e>" : join("<-e ", place + 1, '>'), std::move(text)};
}

Response response_to(Job& job, const Question& question, const Answer& answer) {
  std::string sent;
  Response response;
  respond(job, question, answer, {[&](std::string_view lines) { sent += lines; }}, response);
  response.results.insert(0, sent);
  return response;
}

} // namespace codb
