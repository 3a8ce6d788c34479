#include "answer/confluence/confluence.hpp"

#include "base/text.hpp"
#include "read/competition/system.hpp"
#include "reduce/rules/rule_checker.hpp"

namespace codb {
namespace {

/// Reads the input of the job's question. A fault is thrown with its place in that input.
Description description_for(Job& job) {
  const std::unique_ptr<Source> source = job.question().input->open(job.session().loader());
  Location location = job.item().location;
  try {
    Description description = read_description(*source, job.session().loader(), false);
    // Only the competition's formats allow a left side that is no pattern.
    if (!is_competition_system(*source)) {
      RuleChecker checker;
      const Location whole_input = location;
      for (std::size_t at = 0; at < description.rules.size(); ++at) {
        location = description.rule_locations[at];
        static_cast<void>(checker.add(description.rules[at]));
      }
      location = whole_input;
    }
    std::ranges::copy(description.warnings, std::back_inserter(job.warnings()));
    return description;
  } catch (const SyntaxError& error) {
    throw ImportedError(error, source->locate(error.span()));
  } catch (const ImportedError&) {
    throw;
  } catch (const Failure& failure) {
    throw ImportedError(failure, location);
  }
}

} // namespace

Question question_of_description(const Input& input) {
  Question question({}, input);
  question.item.location.source = input.name;
  question.ends_input = true;
  return question;
}

ConfluenceResult confluence_of(Job& job, ConfluenceQuestion question) {
  ConfluenceResult result{.description = description_for(job), .lists_pairs = question.lists_pairs};
  Budget steps = job.step_budget();
  result.confluence = judge_confluence(job.store(), result.description.syntax,
                                       result.description.rules, question, steps);
  job.stats().note = join(counted(result.confluence.pairs.size(), "overlap"), ", ",
                          counted(steps.steps(), "step"));
  return result;
}

} // namespace codb
