#include "answer/derivations/explanation.hpp"

#include "answer/derivations/step_context.hpp"
#include "answer/unknowns/explainer.hpp"
#include "base/text.hpp"
#include "write/condition.hpp"

namespace codb {
namespace {

constexpr std::size_t longest_premise = 160;

std::string explain_near_miss(const std::optional<derive::Search::NearMiss>& miss,
                              derive::Search& search, UnificationExplainer& explainer,
                              const Scope& locals) {
  constexpr const char* nothing_fits = "no rule or hypothesis fits it";
  if (!miss) return nothing_fits;
  const std::string clause = miss->rule != nullptr
                                 ? "the rule " + quote(miss->rule->origin.name)
                                 : "the hypothesis " + explainer.excerpt(miss->hypothesis, locals);
  const Unification outcome = search.fail_again(*miss);
  if (!has_failed(outcome)) return nothing_fits;
  return join("with ", clause, ", ", explainer.explain(search.unifier(), outcome, locals));
}

} // namespace

std::string explain_dead_end(Job& job, Problem& problem, derive::Search& search) {
  const std::uint32_t at = search.failed_step();
  const derive::Record::Step& step = search.record().steps[at];
  const bool is_judgement = step.op() == Premise::Op::prove;
  UnificationExplainer explainer(job, problem);
  const auto miss = is_judgement ? search.near_miss() : std::nullopt;
  problem.unknowns().leave_all(); // so that showing one term solves no unknown of another
  StepContext context(job, problem, search.record());
  context.move_to(at);
  const Scope& locals = context.variables();
  const StepContext::Show excerpt = [&](Term term) { return explainer.excerpt(term, locals); };
  std::string text = shortened(context.text_of(at, excerpt, false), longest_premise);
  text = is_judgement ? "cannot derive " + text : text + " is false";
  if (step.parent != derive::Record::none) {
    text += join(", which the rule ", quote(step.owner->origin.name), " needs for ",
                 context.text_of(step.parent, excerpt, false));
  }
  if (is_judgement) return join(text, ": ", explain_near_miss(miss, search, explainer, locals));
  const std::optional<Unification> outcome = search.conditions().last_unification();
  return outcome ? join(text, ": ", explainer.explain(search.unifier(), *outcome, locals)) : text;
}

std::string explain_undecided(Job& job, Problem& problem, derive::Search& search) {
  UnificationExplainer explainer(job, problem);
  problem.unknowns().leave_all();
  const derive::Conditions& conditions = search.conditions();
  if (conditions.waiting() == 0) return explainer.explain(search.unifier(), Unification::postponed);
  const auto& condition = conditions.first_waiting();
  std::vector<std::string> texts;
  for (const Term term : conditions.terms_of(condition)) texts.push_back(explainer.excerpt(term));
  const std::string& rule = condition.clause->origin.name;
  return join(
      "too little is known to decide ",
      shortened(text_of_condition(*condition.instruction->premise, texts, false), longest_premise),
      rule.empty() ? "" : ", in the rule " + quote(rule));
}

} // namespace codb
