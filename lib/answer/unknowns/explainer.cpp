#include "answer/unknowns/explainer.hpp"

#include "base/fresh_name.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

std::string_view what_differs(const Store& store, const Equation& clash) {
  const Label label = store.label(clash.left.node);
  if (store.shape(clash.left.node) == Shape::datum) return "the data differ";
  const bool is_one_constructor =
      label >= Label::first_described && label == store.label(clash.right.node);
  return is_one_constructor ? "the counts differ" : "the heads differ";
}

std::string_view what_holds_up(Obstacle obstacle) {
  switch (obstacle) {
  case Obstacle::no_pattern: break;
  case Obstacle::rule: return "whether a rule applies depends on an unknown";
  case Obstacle::eta_cycle: return "an unknown contains itself, unless eta removes it,";
  case Obstacle::eta: return "with an applied unknown read as a lambda, eta is needed";
  }
  return "an unknown's arguments are not distinct bound variables";
}

/// Other systems write `?f x` for what is `?f[x]` here.
bool applies_unknown(Unknowns& unknowns, Term term) {
  const Store& store = unknowns.store();
  if (store.label(term.node) != Label::app) return false;
  while (store.label(term.node) == Label::app) term = unknowns.head_form(left_of(store, term));
  return unknowns.is_flexible(term);
}

} // namespace

std::string UnificationExplainer::excerpt_of_named(const NamedTerm& named) {
  constexpr std::size_t longest = 72;
  WriteOptions options = job_.session().write_options();
  options.keeps_names = true;
  return excerpt_of({job_.store(), job_.syntax(), named.scope, named.term, true}, options, longest);
}

std::string UnificationExplainer::excerpt(Term term, const Scope& locals) {
  return excerpt_of_named(namer_.name(term, locals));
}

/// `locals`, and then the variables that the unifier went under, by the user's names. Those that
/// the equation uses all have different ones.
Scope UnificationExplainer::locals_of(const Unifier& unifier, const Equation& equation,
                                      Scope locals) {
  const std::size_t constants = problem_.constants().size();
  const std::size_t given = constants + locals.size();
  if (equation.left.scope() <= given) return locals;
  std::unordered_set<std::string> taken;
  for (const Variable& constant : problem_.constants()) taken.insert(constant.name);
  for (const Variable& local : locals) taken.insert(local.name);
  const std::vector<std::string_view> wishes = unifier.names_in(equation);
  locals.resize(wishes.size() - constants);
  unite(equation.left.thinning, equation.right.thinning).for_each_kept([&](Level level) {
    if (number_of(level) < given) return;
    const std::size_t depth = number_of(level) - constants;
    const std::string_view wish = wishes[number_of(level)];
    locals[depth].name =
        numbered_and_primed(std::string(wish.empty() || is_number(wish) ? "x" : wish), depth + 1,
                            [&](const std::string& name) { return taken.contains(name); });
    taken.insert(locals[depth].name);
  });
  return locals;
}

/// Says where the numbered unknowns in a reason come from, as in `, where ?m := x y. ?1[x]`. Each
/// is what pruning left of one of the user's, or the body of one that was read as a lambda.
std::string UnificationExplainer::origins_of_unknowns(const Unifier& unifier) {
  constexpr std::size_t most_origins = 3;
  Unknowns& unknowns = problem_.unknowns();
  const std::vector<Term> images = problem_.images();
  std::unordered_set<Unknown> explained;
  std::vector<Term> spine;
  std::string text;
  for (std::size_t at = 0; at < images.size() && explained.size() < most_origins; ++at) {
    Term body = open_argument(job_.store(), images[at]).body;
    while (unifier.reduces() && job_.store().label(body.node) == Label::lam)
      body = body_of(job_.store(), body);
    if (!unknowns.is_flexible(body)) continue;
    const Unknown unknown = unknowns.open(body, spine);
    if (static_cast<std::size_t>(unknown) < images.size() || !namer_.has_shown(unknown) ||
        !explained.insert(unknown).second) {
      continue;
    }
    const Variable& asked = problem_.asked()[at];
    text += join(text.empty() ? ", where " : "; ", asked.name,
                 " := ", excerpt_of_named(namer_.name(images[at], {}, &asked.kind)));
  }
  return text;
}

std::string UnificationExplainer::explain(const Unifier& unifier, Unification outcome,
                                          const Scope& locals) {
  const Equation equation = has_failed(outcome) ? unifier.culprit() : unifier.postponed().front();
  const Scope scope = locals_of(unifier, equation, locals);
  const std::string left = excerpt(equation.left, scope);
  const std::string right = excerpt(equation.right, scope);
  std::string text;
  if (outcome == Unification::clash) {
    text = join(what_differs(job_.store(), equation), " in ", left, " == ", right);
  } else if (outcome == Unification::cycle) {
    text = join(namer_.name_of(unifier.last_assigned()), " would contain itself in ", left,
                " == ", right);
  } else if (outcome == Unification::escape) {
    text = join(namer_.name_of(unifier.last_assigned()), " is not given the bound variable ",
                excerpt(variable(unifier.escaped(), equation.left.scope()), scope),
                ", but needs it in ", left, " == ", right);
  } else {
    text = join(what_holds_up(equation.obstacle), " in ", left, " == ", right);
  }
  text += origins_of_unknowns(unifier);
  if (outcome == Unification::clash && (applies_unknown(problem_.unknowns(), equation.left) ||
                                        applies_unknown(problem_.unknowns(), equation.right))) {
    text += " (nothing is reduced; an unknown takes its arguments in [...])";
  }
  if (!has_failed(outcome) && unifier.postponed().size() > 1)
    text += join(" (and in ", counted(unifier.postponed().size() - 1, "more equation"), ')');
  return text;
}

} // namespace codb
