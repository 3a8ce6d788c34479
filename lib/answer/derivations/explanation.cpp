#include "answer/derivations/explanation.hpp"

#include "answer/derivations/step_context.hpp"
#include "answer/unknowns/explainer.hpp"
#include "base/text.hpp"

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

/// What is to be said after `a -> b is false`.
std::string explain_step(const derive::Search& search, UnificationExplainer& explainer,
                         const Scope& locals) {
  const std::optional<Term> reduct = search.missed_reduct();
  return reduct ? "its first step leads to " + explainer.excerpt(*reduct, locals)
                : "no rewrite rule applies";
}

} // namespace

std::string explain_dead_end(Job& job, Problem& problem, derive::Search& search) {
  const std::uint32_t at = search.failed_step();
  const derive::Record::Step& step = search.record().steps[at];
  const bool is_judgement = step.op() == Premise::Op::prove;
  UnificationExplainer explainer(job, problem);
  const auto miss = is_judgement ? search.near_miss() : std::nullopt;
  problem.unknowns().leave_all(); // so that showing one term solves no unknown of another
  StepContext context(job, problem, search.record(), explainer.namer());
  context.move_to(at);
  const Scope& locals = context.variables();
  const StepContext::Show excerpt = std::bind_front(&UnificationExplainer::excerpt, &explainer);
  std::string text = shortened(context.text_of(at, excerpt, false), longest_premise);
  text = is_judgement ? "cannot derive " + text : text + " is false";
  const bool is_alternative = step.instruction->is_alternative;
  if (step.parent != derive::Record::none) {
    text += join(", which the rule ", quote(step.owner->origin.name),
                 is_alternative ? " needs on one side of an 'or' for " : " needs for ",
                 context.text_of(step.parent, excerpt, false));
  } else if (is_alternative) {
    text += ", on one side of an 'or'";
  }
  if (step.op() == Premise::Op::deny) return text;
  if (step.op() == Premise::Op::step)
    return join(text, ": ", explain_step(search, explainer, locals));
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
  const std::string text =
      StepContext(job, problem, search.record(), explainer.namer())
          .text_of(condition, conditions.terms_of(condition),
                   std::bind_front(&UnificationExplainer::excerpt, &explainer));
  const std::string& rule = condition.clause->origin.name;
  return join("too little is known to decide ", shortened(text, longest_premise),
              rule.empty() ? "" : ", in the rule " + quote(rule));
}

} // namespace codb
