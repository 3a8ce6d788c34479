#include "answer/derivations/step_context.hpp"

#include "base/fresh_name.hpp"
#include "write/condition.hpp"

namespace codb {

StepContext::StepContext(Job& job, const Problem& problem, const derive::Record& record)
    : job_(job), record_(record) {
  for (const Variable& constant : problem.constants()) taken_.insert(constant.name);
}

void StepContext::move_to(std::uint32_t step) {
  constexpr std::uint32_t none = derive::Record::none;
  std::uint32_t innermost = record_.steps[step].context;
  std::vector<std::uint32_t> entered;
  // An outer entry is an earlier step, so the later of the two cannot be common to both.
  while (innermost != (entries_.empty() ? none : entries_.back())) {
    if (innermost != none && (entries_.empty() || innermost > entries_.back())) {
      entered.push_back(std::exchange(innermost, record_.steps[innermost].context));
      continue;
    }
    if (is_variable(entries_.back())) {
      taken_.erase(variables_.back().name);
      variables_.pop_back();
    }
    entries_.pop_back();
  }
  for (; !entered.empty(); entered.pop_back()) {
    entries_.push_back(entered.back());
    if (!is_variable(entered.back())) continue;
    variables_.push_back(variable_for(record_.steps[entered.back()]));
    taken_.insert(variables_.back().name);
  }
}

/// It has the name of the user's binder that it stands for, or else the one in the rule.
Variable StepContext::variable_for(const derive::Record::Step& step) const {
  const auto& source = step.instruction->name_source;
  std::string name(written_name(step.instruction->premise->names.front()));
  if (source && step.names != Hint::none) name = job_.store().names(step.names)[source->parameter];
  const auto is_taken = [&](const std::string& candidate) {
    return taken_.contains(candidate) || job_.syntax().find_constructor(candidate).has_value();
  };
  return {numbered_and_primed(std::move(name), variables_.size() + 1, is_taken),
          step.instruction->introduced};
}

std::string StepContext::text_of(std::uint32_t step, const Show& show, bool is_latex) const {
  const Premise& premise = *record_.steps[step].instruction->premise;
  std::vector<std::string> texts;
  for (const Term term : record_.terms_of(step)) texts.push_back(show(term));
  if (premise.op < Premise::Op::compare_terms) return std::move(texts.front());
  return text_of_condition(premise, texts, is_latex);
}

} // namespace codb
