#include "reason/chain/elsa_judge.hpp"

#include "reduce/head/head_reducer.hpp"
#include "reduce/stepwise/beta_eta.hpp"
#include "reduce/stepwise/strategies.hpp"

namespace codb {

ElsaJudge::ElsaJudge(Store& store, const Scope& scope, Definitions definitions,
                     const StepRules& rules, std::vector<Effort>& efforts)
    : store_(store), definitions_(std::move(definitions)), rules_(rules), efforts_(efforts),
      budget_({.steps = rules.search_limit}), steps_(store, scope, budget_), substituter_(store),
      hints_(store) {}

Term ElsaJudge::expanded(Term term) {
  return substituter_.substitute(term, definitions_.defined, definitions_.values);
}

bool ElsaJudge::are_alike(Term one, Term other, Likeness likeness) {
  for (Term* term : {&one, &other}) {
    if (likeness.expands) *term = expanded(*term);
    if (likeness.renames || (likeness.expands && !definitions_.have_names))
      term->node = hints_.erase(term->node);
  }
  return one == other;
}

bool ElsaJudge::is_in(Link::Ending form, Term term) {
  const Strategy strategy = form == Link::Ending::weak   ? Strategy::value
                            : form == Link::Ending::head ? Strategy::head
                                                         : Strategy::normal;
  Beta beta(store_);
  return !Stepper(store_, beta, order_of(strategy), expanded(term)).find_redex();
}

std::optional<Flaw> ElsaJudge::flaw_of(const Link& link, Term from, Term to) {
  if (link.is_backwards) std::swap(from, to);
  const bool normalises = link.kind == Link::Kind::normalises;
  const Link::Ending ending = normalises ? Link::Ending::strong : link.ending;
  if (ending == Link::Ending::any || is_in(ending, to)) return flaw_of_operator(link, from, to);
  if (normalises) refuse_if_unsolvable(expanded(from));
  return Flaw{.kind = Flaw::Kind::not_normal, .from = from, .to = to, .ending = ending};
}

/// Elsa gives no verdict where it finds no head to compare.
void ElsaJudge::refuse_if_unsolvable(Term term) {
  constexpr Work fuel = 100'000;
  Budget steps;
  HeadForm form(store_, term);
  HeadReducer(store_, steps).advance(form, fuel);
  if (form.progress() == HeadForm::Progress::unsolvable)
    throw Failure(Reason::loops, "the term loops, so it has no normal form to compare");
}

/// As in Elsa, a redex that is blocked does not count.
std::optional<Flaw> ElsaJudge::flaw_of_end(Term term) {
  Flaw flaw{Flaw::Kind::not_normal, term, term};
  steps_.try_steps(expanded(term), NamedSteps::Choice::any_beta, [&](Term result) {
    flaw.results.push_back(result);
    return true;
  });
  return flaw.results.empty() ? std::nullopt : std::optional(flaw);
}

std::optional<Flaw> ElsaJudge::flaw_of_operator(const Link& link, Term from, Term to) {
  using enum Link::Kind;
  using Choice = NamedSteps::Choice;
  // With a check for a normal form, Elsa compares up to definitions and renaming.
  const bool is_loose = link.ending != Link::Ending::any;
  const Likeness in_full{.expands = true, .renames = is_loose};
  switch (link.kind) {
  case alpha: return flaw_of_likeness(from, to, {.expands = false, .renames = true});
  case definitions: return flaw_of_likeness(from, to, in_full);
  case beta: return flaw_of_step(from, to, Choice::any_beta, {is_loose, is_loose});
  case eta: return flaw_of_step(expanded(from), to, Choice::any_eta, in_full);
  case normal_step: return flaw_of_step(expanded(from), to, Choice::normal, in_full);
  case applicative_step: return flaw_of_step(expanded(from), to, Choice::applicative, in_full);
  case normal_steps: return flaw_of_steps(from, to, Strategy::normal);
  case applicative_steps: return flaw_of_steps(from, to, Strategy::applicative);
  default: return flaw_of_steps(from, to, Strategy::automatic);
  }
}

std::optional<Flaw> ElsaJudge::flaw_of_likeness(Term from, Term to, Likeness likeness) {
  if (are_alike(from, to, likeness)) return std::nullopt;
  const bool needs_renaming = are_alike(from, to, {likeness.expands, true});
  if (likeness.expands) std::tie(from, to) = std::pair(expanded(from), expanded(to));
  return Flaw{needs_renaming ? Flaw::Kind::other_names : Flaw::Kind::not_the_same, from, to};
}

std::optional<Flaw> ElsaJudge::flaw_of_step(Term from, Term to, NamedSteps::Choice choice,
                                            Likeness likeness) {
  Flaw flaw{Flaw::Kind::not_one_step, from, to};
  const bool holds = steps_.try_steps(from, choice, [&](Term result) {
    const Work before = substituter_.visits();
    if (are_alike(result, to, likeness)) return true;
    if (are_alike(result, to, {likeness.expands, true})) {
      flaw = {Flaw::Kind::other_names, result, to};
    } else if (flaw.kind == Flaw::Kind::not_one_step && flaw.results.size() < Flaw::most_results &&
               std::ranges::count(flaw.results, result) == 0) {
      flaw.results.push_back(result);
    }
    // Each result has had its definitions put in, which may cost as much as the whole term.
    budget_.add_work_as_steps((substituter_.visits() - before) / 8);
    return false;
  });
  flaw.has_met_capture = steps_.has_met_capture();
  return holds ? std::nullopt : std::optional(flaw);
}

std::optional<Flaw> ElsaJudge::flaw_of_steps(Term from, Term to, Strategy strategy) {
  StepRules rules = rules_;
  rules.strategy = strategy;
  rules.reduction.eta = false;
  const auto reach = ReductionClaims(store_, rules, efforts_).reach(expanded(from), expanded(to));
  if (reach == ReductionClaims::Reach::reached) return std::nullopt;
  const bool is_unequal = reach == ReductionClaims::Reach::unequal;
  return Flaw{is_unequal ? Flaw::Kind::not_convertible : Flaw::Kind::not_reached, from, to};
}

} // namespace codb
