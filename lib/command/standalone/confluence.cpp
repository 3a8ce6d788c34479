#include "command/standalone/confluence.hpp"

#include "command/description_questions.hpp"
#include "command/open_session.hpp"

namespace codb {

CommandHelp ConfluenceCommand::help() const {
  return {
      "confluence", "[FILE...]", "Say whether each description's rules are confluent",
      R"(  codb confluence --pairs -e 'sort t = a | or(t, t) rule l: or(a, x) ~> a rule r: or(x, a) ~> a')",
      true};
}

void ConfluenceCommand::declare(Options& options) {
  options.heading(Options::Heading::reduction);
  options.flag("--terminating", "Take it as given that every reduction ends",
               question_.is_terminating);
  options.heading(Options::Heading::output);
  options.flag("--pairs", "List the critical pairs, and whether they join", question_.lists_pairs);
  options.flag("--coco", "Answer YES, NO or MAYBE for one system, with status 0",
               is_for_competition_);
  options.flag("--json", "Write one JSON object for each result", style.json);
  limits.declare(options);
}

void ConfluenceCommand::set_up() {
  refuse_if(is_for_competition_ && style.json, "--coco cannot go with --json");
}

void ConfluenceCommand::run(std::span<const Input> inputs, Runner& runner) {
  const std::vector<Input> descriptions = descriptions_among(inputs, input);
  refuse_if(is_for_competition_ && descriptions.size() > 1,
            "--coco answers for one system at a time");
  const auto plain = open_session(client(), InputOptions(), style, limits, {});
  DescriptionQuestions questions(descriptions);
  runner.answer_all(*plain, questions, [this](Reply& reply) { answer(reply); });
}

void ConfluenceCommand::answer(Reply& reply) const {
  if (is_for_competition_) write_for_competition(reply, question_);
  else write(reply, confluence_of(reply.job(), question_));
}

} // namespace codb
