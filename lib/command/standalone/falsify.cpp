#include "command/standalone/falsify.hpp"

#include "answer/falsify/report.hpp"
#include "base/text.hpp"
#include "command/description_questions.hpp"
#include "command/open_session.hpp"
#include "command/options/quantities.hpp"

namespace codb {

CommandHelp FalsifyCommand::help() const {
  return {"falsify", "[FILE...]", "Refute a description's properties, or test your normaliser",
          R"(  codb falsify -e 'sort t = z | s(t)   property ordered: m + n >= m if n >= 0'
  codb falsify --count 500 samples/judgements/system-f.syn
  codb falsify --count 500 --to blc --against 'codb --from blc')",
          true};
}

void FalsifyCommand::declare(Options& options) {
  options.heading(Options::Heading::input);
  options.path("--syntax", "FILE", "The same as FILE; with --against, the terms' language",
               input.syntax_file);
  options.path("--property", "NAME", "Try only this one", property_);
  options.heading(Options::Heading::generation);
  options.value("--count", "N", "How many cases for each property; default 10000",
                [this](auto& name, auto& text) { count_ = read_count(name, text); });
  options.value("--time", "SECONDS", "Go on for so long with each, in place of a count",
                [this](auto& name, auto& text) {
                  settings_.seconds = read_seconds(name, text);
                  refuse_if(settings_.seconds <= 0, name + ": expected more than 0 seconds");
                });
  options.value("--size", "N", "The most nodes in each term of a case; default 30",
                [this](auto& name, auto& text) { settings_.size = read_nodes(name, text); });
  options.value("--seed", "N", "Default 1",
                [this](auto& name, auto& text) { settings_.seed = read_count(name, text); });
  style.declare_form(options);
  options.flag("--proof", "Show why the premises hold, and where the conclusion fails",
               settings_.shows_proof);
  style.declare(options);
  limits.declare(options, falsify_needs.default_steps);
}

void FalsifyCommand::check_amount() const {
  refuse_if(count_ && settings_.seconds > 0, "--time goes in place of --count, not with it");
}

void FalsifyCommand::set_up() {
  check_amount();
  settings_.count = count_.value_or(settings_.count);
  refuse_if(!serves_any_syntax(style.to),
            join("the form ", name_of(style.to), " is for the lambda calculus"));
}

AgainstSettings FalsifyCommand::settings_for_normaliser() const {
  check_amount();
  refuse_if(!property_.empty() || settings_.shows_proof,
            "--against cannot go with --property or --proof");
  AgainstSettings settings{.seconds = settings_.seconds};
  settings.terms.count = count_;
  settings.terms.size = settings_.size;
  settings.terms.seed = settings_.seed;
  return settings;
}

void FalsifyCommand::run(std::span<const Input> inputs, Runner& runner) {
  const std::vector<Input> descriptions = descriptions_among(inputs, input);
  for (const Input& description : descriptions)
    try_description(description, runner, descriptions.size() > 1);
  if (runner.totals().total() > 0 || runner.totals().outcome() != Outcome::success) return;
  fail(runner, property_.empty() ? "there is no property to try; state one as in 'property "
                                   "NAME: CONCLUSION if PREMISES'"
                                 : join("there is no property called ", quote(property_)));
}

void FalsifyCommand::try_description(const Input& description, Runner& runner,
                                     bool warns_of_none) const {
  const std::unique_ptr<Session> described = session_of(description, runner);
  if (!described) return;
  if (described->properties().empty()) {
    if (!warns_of_none || description.is_from_folder) return;
    return described->report(Diagnostic::warning(Code::nothing_to_answer,
                                                 Location::of_input(description.name),
                                                 "this description states no property"));
  }
  const InferenceSystem system(*described);
  Job job(*described);
  for (const std::size_t property : properties_called(*described, property_)) {
    const PropertyTest test(*described, system, property, settings_);
    const Tally tally = runner.try_cases(job, test);
    const PropertyResult result = result_of(job, test, tally);
    Question question = question_of(test, description);
    runner.take(question, response_to(job, question, [&](Reply& reply) { write(reply, result); }),
                test.name());
  }
}

std::unique_ptr<Session> FalsifyCommand::session_of(const Input& description,
                                                    Runner& runner) const {
  try {
    return open_session(client(), description, style, limits, falsify_needs);
  } catch (const UsageError& error) {
    if (*error.what() != '\0') throw;
    runner.add_fault(error.outcome(),
                     join(description.name, " could not be read; see the run's messages"));
    return nullptr;
  }
}

} // namespace codb
