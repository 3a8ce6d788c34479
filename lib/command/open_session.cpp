#include "command/open_session.hpp"

#include "base/text.hpp"
#include "command/exit_status.hpp"

namespace codb {
namespace {

Input file_input(const std::string& path) { return {Input::Kind::file, path}; }

void warn_of_replaced_descriptions(const Session& session, const InputOptions& input) {
  for (const std::string& file : input.replaced_syntax_files) {
    if (file == input.syntax_file) continue;
    session.report(Diagnostic::warning(
        Code::ignored_input, Location::of_input(file),
        join("this is not read, since only the last --syntax counts; to use both, write "
             "'import \"FILE\"' in ",
             quote(input.syntax_file))));
  }
}

std::unique_ptr<Session> described_session(const Client& client,
                                           const std::optional<Input>& description,
                                           const InputOptions& input, const StyleOptions& style,
                                           const LimitOptions& limits, const Needs& needs) {
  auto session = std::make_unique<Session>(Settings{input, style, limits, needs}, client);
  if (description) {
    warn_of_replaced_descriptions(*session, input);
    require_success(session->describe(*description));
  }
  if (input.from == Form::notation)
    require_success(session->set_notations(file_input(input.from_file), NotationsFor::inputs));
  if (style.to == Form::notation)
    require_success(session->set_notations(file_input(style.to_file), NotationsFor::results));
  if (input.prelude) session->load_prelude();
  for (const std::string& file : input.load_files) require_success(session->load(file_input(file)));
  for (const Input& text : input.definitions) require_success(session->load(text));
  return session;
}

} // namespace

std::unique_ptr<Session> open_session(const Client& client, const InputOptions& input,
                                      const StyleOptions& style, const LimitOptions& limits,
                                      const Needs& needs) {
  std::optional<Input> description;
  if (!input.syntax_file.empty()) description = file_input(input.syntax_file);
  return described_session(client, description, input, style, limits, needs);
}

std::unique_ptr<Session> open_session(const Client& client, const Input& description,
                                      const StyleOptions& style, const LimitOptions& limits,
                                      const Needs& needs) {
  return described_session(client, description, {}, style, limits, needs);
}

} // namespace codb
