#include "answer/programs/program.hpp"

namespace codb {

Outcome read_executable(const Session& session, const Input& input, Executable& program) {
  ReadOptions options = session.read_options(input.relative_path);
  options.bytes_after_term = &program.first_input;
  InputReader reader(session.definitions(), input, options, {});
  Outcome outcome = Outcome::success;
  bool has_term = false;
  while (std::optional<ParsedItem> item = reader.next()) {
    const bool is_term = item->role == ParsedItem::Role::term && item->status == Status::ok;
    if (is_term && has_term) {
      item->fail(item->location, {Code::bad_input, "a program is one term, and this is another"});
    }
    for (const Diagnostic& diagnostic : std::exchange(item->diagnostics, {}))
      session.report(diagnostic);
    outcome = std::max(outcome, outcome_of(item->status));
    if (!is_term) continue;
    if (std::exchange(has_term, true)) break;
    program.question = Question(std::move(*item), input);
  }
  if (has_term || outcome != Outcome::success) return outcome;
  session.report(Diagnostic::error(
      Location::of_input(input.name),
      {Code::bad_input, "there is no term to run; write one after any definitions"}));
  return Outcome::bad_input;
}

} // namespace codb
