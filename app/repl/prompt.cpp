#include "app/repl/prompt.hpp"

#include "app/output/terminal.hpp"
#include "app/repl/interrupt.hpp"
#include "command/advice.hpp"

#include <unistd.h>

namespace codb {

std::string_view advice_at_prompt(Advice advice) {
  switch (advice) {
  case Advice::unify_up_to_beta: return "; :up-to beta reduces, and reads ?f x as ?f[x]";
  case Advice::unify_up_to_rules: return "; :up-to beta applies them";
  default: return advice_by_flags(advice);
  }
}

Prompt::Prompt(Session& session, const InputOptions& input, const ReductionSettings& reduction)
    : session_(session), input_(input),
      settings_{reduction, session.style(), session.limits().stats},
      definitions_(&session.definitions()), sink_(input, {}), worker_(session, sink_) {}

void Prompt::change_to(const PromptSettings& settings) {
  check_against_syntax(input_, settings.style, settings.reduction);
  settings_ = settings;
  session_.settings().style = settings.style;
  session_.settings().limits.stats = settings.stats;
}

void Prompt::prepare_for(const Needs& needs) {
  session_.settings().needs = needs;
  // `:keep-names` may be turned on later, for a term that uses a definition read now.
  session_.settings().needs.keeps_names = true;
}

void Prompt::answer_text(std::string_view text, std::uint64_t first_line, const Answer& answer) {
  const auto source = Source::of_text("<repl>", text);
  source->start_at_line(first_line);
  const ReadOptions options = session_.read_options({});
  const auto reader = read_items(*source, options, definitions_);
  // After a fault, the reader would take the later lines of a typed term for terms of their own.
  const bool stops_at_fault =
      first_line > 0 && text.find('\n') != std::string_view::npos && is_terminal(STDIN_FILENO);
  while (std::optional<ParsedItem> item = reader->next()) {
    Question question;
    question.item = std::move(*item);
    const bool was_read = answer_question(std::move(question), answer);
    if (is_interrupted() || (stops_at_fault && !was_read)) break;
  }
}

bool Prompt::answer_question(Question question, const Answer& answer) {
  BatchEntry entry{question};
  worker_.run(entry, answer);
  Response& response = entry.response;
  // The sink would word the advice as the command line does.
  for (Diagnostic& diagnostic : response.diagnostics)
    diagnostic.message = session_.worded(diagnostic.message);
  // At a terminal the message has said it already.
  if (response.results.starts_with("-- no result:") && is_terminal(STDOUT_FILENO))
    response.results.clear();
  sink_.take(entry);
  sink_.finish();
  return entry.question.item.status == Status::ok;
}

void Prompt::load(const std::string& file) {
  static_cast<void>(session_.load({Input::Kind::file, file}, definitions_)); // it shows any faults
}

void Prompt::write_in_notations_of(const std::string& file) {
  if (session_.set_notations({Input::Kind::file, file}, NotationsFor::results) != Outcome::success)
    return;
  PromptSettings settings = settings_;
  settings.style.to = Form::notation;
  change_to(settings);
}

} // namespace codb
