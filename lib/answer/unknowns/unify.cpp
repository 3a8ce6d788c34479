#include "answer/unknowns/unify.hpp"

#include "answer/unknowns/explainer.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

void require_equations(const ParsedItem& item) {
  if (item.chain) throw Failure(Reason::bad_input, "unify cannot solve a chain; expected 'a == b'");
  if (item.role == ParsedItem::Role::equality) return;
  throw Failure(Reason::bad_input,
                item.is_assertion()
                    ? "unify cannot solve '!='; expected 'a == b', or several joined by 'and'"
                    : "this is a term alone; expected 'a == b', or several joined by 'and'");
}

/// As in `diff`, a description's rules take the place of both beta and eta.
Reduction reduction_for_unifying(const Session& session, Equality equality) {
  Reduction reduction = session.reduction({});
  reduction.eta = equality == Equality::eta && !reduction.rules;
  if (!reaches_normal_form(reduction.strategy)) reduction.strategy = Strategy::normal;
  return reduction;
}

/// After a no up to alpha.
void warn_if_reducible(Job& job, Problem& problem, const Unifier& unifier, Budget& steps) {
  Conversion conversion(problem.unknowns(), job.session().stepwise_reduction({}), steps);
  const auto may_reduce = [&](Term term) { return conversion.may_reduce_within(term.node); };
  if (std::ranges::none_of(problem.terms(), may_reduce) &&
      !may_reduce(problem.unknowns().resolved(unifier.culprit().left)) &&
      !may_reduce(problem.unknowns().resolved(unifier.culprit().right))) {
    return;
  }
  job.warn(Code::incomplete_answer, conversion.has_rules()
                                        ? join("no rule was applied", Advice::unify_up_to_rules)
                                        : join("nothing was reduced", Advice::unify_up_to_beta));
}

/// Those of the user's unknowns, which are numbered first.
void normalise_images(Problem& problem, Conversion& conversion) {
  const std::vector<Term> images = problem.images();
  Store& store = problem.unknowns().store();
  for (std::uint32_t at = 0; at < images.size(); ++at) {
    const Argument image = open_argument(store, images[at]);
    const Term normal = conversion.normal_form(image.body);
    if (normal != image.body)
      problem.unknowns().solve(Unknown{at}, bind(store, Label::none, image.binds(), normal));
  }
}

} // namespace

UnifyResult unified(Job& job, std::optional<Equality> up_to) {
  using enum Solution::Answer;
  const ParsedItem& item = job.item();
  require_equations(item);
  Budget steps = job.step_budget();
  Problem problem(job.store(), item.scope, item.is_declared, item.terms);
  Unifier unifier(problem.unknowns());
  std::optional<Conversion> conversion;
  Unification outcome{};
  if (up_to && *up_to != Equality::alpha) {
    conversion.emplace(problem.unknowns(),
                       job.with_cache(reduction_for_unifying(job.session(), *up_to)), steps);
    try {
      outcome = unifier.unify_pairs(problem.terms(), steps, *conversion);
      if (outcome == Unification::solved) normalise_images(problem, *conversion);
    } catch (const OutOfMemory&) {
      throw;
    } catch (const Failure& failure) {
      if (failure.status() == Status::error) throw;
      check_budget();
      // Any advice on a loop is to look at the Böhm tree, which only `nf` shows.
      const Message& reason = failure.message();
      return {{undecided, failure.reason() == Reason::loops ? Message(reason.plain()) : reason}};
    }
  } else {
    outcome = unifier.unify_pairs(problem.terms(), steps);
  }
  if (job.session().limits().stats) job.stats().note = counted(steps.steps(), "step");

  if (outcome == Unification::solved) {
    UnknownNamer namer(problem, job.syntax(), UnknownNamer::Names::canonical);
    return {solution_of(problem, namer)};
  }
  if (has_failed(outcome) && !up_to) warn_if_reducible(job, problem, unifier, steps);
  return {{has_failed(outcome) ? no : undecided,
           UnificationExplainer(job, problem).explain(unifier, outcome)}};
}

} // namespace codb
