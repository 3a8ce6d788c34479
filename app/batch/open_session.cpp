#include "app/batch/open_session.hpp"

#include "app/batch/cgroup.hpp"
#include "app/batch/file_system.hpp"
#include "app/output/exit_status.hpp"
#include "app/output/terminal.hpp"

#include <cstdlib>
#include <unistd.h>

namespace codb {
namespace {

NativeUse native_use_in_environment() {
  const char* const setting = std::getenv("CODB_NATIVE");
  const std::string_view choice = setting == nullptr ? "" : setting;
  if (choice == "off") return NativeUse::never;
  return choice == "always" ? NativeUse::always : NativeUse::when_hot;
}

Collecting collecting_in_environment() {
  const char* const setting = std::getenv("CODB_COLLECT");
  const std::string_view choice = setting == nullptr ? "" : setting;
  if (choice == "off") return Collecting::never;
  return choice == "often" ? Collecting::often : Collecting::when_due;
}

Input file_input(const std::string& path) { return {Input::Kind::file, path}; }

void warn_of_replaced_descriptions(const InputOptions& input) {
  for (const std::string& file : input.replaced_syntax_files) {
    if (file == input.syntax_file) continue;
    show(Diagnostic::warning(
        Code::ignored_input, Location::of_input(file),
        join("this is not read, since only the last --syntax counts; to use both, write "
             "'import \"FILE\"' in ",
             quote(input.syntax_file))));
  }
}

std::unique_ptr<Session> described_session(const std::optional<Input>& description,
                                           const InputOptions& input, const StyleOptions& style,
                                           const LimitOptions& limits, const Needs& needs,
                                           Advisor advisor) {
  Client client{.loader = &file_system(),
                .advisor = advisor,
                .report = show,
                .native = native_use_in_environment(),
                .collecting = collecting_in_environment()};
  if (!input.syntax_file.empty() && is_terminal(STDERR_FILENO)) client.hint = show_hint;
  if (!limits.is_max_memory_given)
    client.find_container_limit = [] { return cgroup_memory_limit(); };
  auto session =
      std::make_unique<Session>(Settings{input, style, limits, needs}, std::move(client));
  if (description) {
    warn_of_replaced_descriptions(input);
    require_success(session->describe(*description));
  }
  if (input.from == Form::notation)
    require_success(session->set_notations(file_input(input.from_file), NotationsFor::inputs));
  if (style.to == Form::notation)
    require_success(session->set_notations(file_input(style.to_file), NotationsFor::results));
  if (input.prelude) session->load_prelude();
  for (const std::string& file : input.load_files) require_success(session->load(file_input(file)));
  return session;
}

} // namespace

std::unique_ptr<Session> open_session(const InputOptions& input, const StyleOptions& style,
                                      const LimitOptions& limits, const Needs& needs,
                                      Advisor advisor) {
  std::optional<Input> description;
  if (!input.syntax_file.empty()) description = file_input(input.syntax_file);
  return described_session(description, input, style, limits, needs, advisor);
}

std::unique_ptr<Session> open_session(const Input& description, const StyleOptions& style,
                                      const LimitOptions& limits, const Needs& needs) {
  return described_session(description, {}, style, limits, needs, advice_by_flags);
}

void require_success(Outcome outcome) {
  if (outcome != Outcome::success) throw UsageError("", outcome);
}

} // namespace codb
