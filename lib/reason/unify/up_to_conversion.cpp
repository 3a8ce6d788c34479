#include "reason/unify/unifier.hpp"
#include "reason/visited.hpp"
#include "term/lambda.hpp"

#include <map>

// The part of Unifier that works up to a Conversion.
//
// A term that may yet reduce, such as `?f x`, is neither rigid nor a pattern, and waits. When
// nothing else is left to do, `?f x` is read as `?g[x]`, by `?f := \x. ?g[x]`. Up to eta that loses
// no unifier. Up to beta it can: `?f := h` also solves `?f x == h x`. So from then on eta is used
// there too, which keeps a *no* right; but where it was needed, there is no *yes*.
namespace codb {

Unification Unifier::unify_pairs(std::span<const Term> sides, Budget& steps,
                                 Conversion& conversion) {
  conversion_ = &conversion;
  uses_eta_ = conversion.has_eta();
  std::vector<Term> normal;
  for (std::size_t at = 0; at + 1 < sides.size(); at += 2) {
    const Term left = sides[at];
    const Term right = sides[at + 1];
    if (hints_.are_alpha_equivalent(left, right)) continue;
    normal.push_back(conversion.normal_form(left));
    normal.push_back(conversion.normal_form(right));
  }

  Unification outcome = unify_pairs(normal, steps);
  // The equations before `first` are known to apply no unknown as a pattern.
  Postponed::Number first = 0;
  while (outcome == Unification::postponed && abstract_applied_unknowns(first)) {
    first = postponed_.next_number();
    const bool used_eta = std::exchange(uses_eta_, true);
    outcome = run(&steps, used_eta ? postponed_.wake() : postponed_.wake_all());
  }
  if (has_failed(outcome)) {
    current_.left = conversion.tidied(current_.left);
    current_.right = conversion.tidied(current_.right);
    return outcome;
  }
  if (first_by_eta_) postponed_.add(*first_by_eta_, UINT64_MAX, {});
  if (!postponed_.empty()) return Unification::postponed;
  // A pair that comes round again under head steps proves only equal Böhm trees, unless the sides
  // have normal forms. This throws if one has none.
  for (const Term side : normal) {
    if (!conversion.has_rules()) static_cast<void>(conversion.normal_form(side));
  }
  return Unification::solved;
}

void Unifier::reduce_heads() {
  current_.left = conversion_->head_normal_form(current_.left);
  current_.right = conversion_->head_normal_form(current_.right);
}

Unification Unifier::step_up_to(Term left, Term right) {
  current_.obstacle = Obstacle::no_pattern;
  const auto is_stuck = [&](Term term) {
    return unknowns_.occur_in(term.node) && awaits_reduction(term);
  };
  if (unknowns_.is_flexible(left) || unknowns_.is_flexible(right)) {
    if (const Unification outcome = step(left, right); outcome != Unification::postponed)
      return outcome;
  } else if (!is_stuck(left) && !is_stuck(right)) {
    if (!uses_eta_ || is_lam(store_, left.node) == is_lam(store_, right.node))
      return decompose(left, right);
    expand_by_eta(left, right);
    return Unification::solved;
  }
  if (are_equal(left, right)) return Unification::solved;
  // Eta can turn a lambda into a pattern. Otherwise the equation waits in normal form.
  current_.left = simplified(left);
  current_.right = simplified(right);
  if (is_lam(store_, left.node) == is_lam(store_, current_.left.node) &&
      is_lam(store_, right.node) == is_lam(store_, current_.right.node)) {
    return Unification::postponed;
  }
  worklist_.push(current_);
  return Unification::solved;
}

bool Unifier::awaits_reduction(Term term) {
  if (conversion_ == nullptr || !conversion_->may_reduce(term.node)) return false;
  if (conversion_->has_rules()) current_.obstacle = Obstacle::rule;
  return true;
}

/// Up to eta, `?m[y] == \x. y ?m[x]` has the solution `?m[y] := y`. That takes an occurrence with a
/// variable that the image binds, and an image whose head is no constant.
bool Unifier::may_vanish_by_eta(Term occurrence, Term image) {
  if (!uses_eta_) return false;
  if (split(occurrence.thinning, occurrence.scope() - image.scope()).local.keeps_none())
    return false;
  while (is_lam(store_, image.node)) image = body_of(store_, image);
  while (is_app(store_, image.node)) image = left_of(store_, image);
  if (has_variable_head(store_, image.node) &&
      number_of(head_of(store_, image)) < unknowns_.constants()) {
    return false;
  }
  current_.obstacle = Obstacle::eta_cycle;
  return true;
}

/// One side is a lambda, and the other is rigid.
void Unifier::expand_by_eta(Term left, Term right) {
  if (!conversion_->has_eta() && !first_by_eta_)
    first_by_eta_ = {left, right, current_.binders, Obstacle::eta};
  const Width inside = left.scope() + 1;
  const auto opened = [&](Term side) {
    if (is_lam(store_, side.node)) return body_of(store_, side);
    return app(store_, in_scope(side, inside), variable(Level{inside - 1}, inside));
  };
  const Hint hint = store_.hint(is_lam(store_, left.node) ? left.node : right.node);
  worklist_.push({opened(left), opened(right), enter(hint)});
}

/// Makes a lambda of each unknown that a waiting equation, from the `first` on, applies as a
/// pattern, with the fewest arguments that it has there. False if there is none.
bool Unifier::abstract_applied_unknowns(Postponed::Number first) {
  if (conversion_->has_rules()) return false;
  std::map<Unknown, std::pair<AppliedUnknown, Width>> found;
  Visited<TermKey> visited;
  parts_.clear();
  postponed_.for_each_waiting(first, [&](const Equation& equation) {
    parts_.push(equation.left);
    parts_.push(equation.right);
  });
  while (!parts_.empty()) {
    visits_.beat();
    const Term part = parts_.pop();
    if (unknowns_.is_flexible(part) || !conversion_->may_reduce_within(part.node) ||
        !visited.is_new(TermKey(in_scope(part, unknowns_.constants())))) {
      continue;
    }
    Width applied = 0;
    if (!conversion_->may_reduce(part.node)) {
      push_parts(part);
    } else if (const auto pattern = as_applied_pattern(part, applied)) {
      Width& fewest = found.try_emplace(pattern->unknown, *pattern, applied).first->second.second;
      fewest = std::min(fewest, applied);
    }
  }
  for (const auto& [unknown, use] : found) abstract(use.first, use.second);
  return !found.empty();
}

/// The `?f[x]` of a normal `?f[x] y z`, if all those are distinct bound variables.
std::optional<Unifier::AppliedUnknown> Unifier::as_applied_pattern(Term term, Width& applied) {
  Thinning given = Thinning::none(term.scope());
  for (; is_app(store_, term.node); term = left_of(store_, term), ++applied) {
    const Term argument = right_of(store_, term);
    if (argument.node != NodeId::variable || overlap(argument.thinning, given)) return std::nullopt;
    given = unite(given, argument.thinning);
  }
  std::optional<AppliedUnknown> pattern = as_pattern(term);
  if (pattern && overlap(pattern->visible, given)) return std::nullopt;
  return pattern;
}

/// Solves an unknown by so many lambdas around a new one, which is given their variables too.
void Unifier::abstract(const AppliedUnknown& pattern, Width applied) {
  const auto parameters = static_cast<Width>(pattern.given.size());
  const Width inside = unknowns_.constants() + parameters + applied;
  std::vector<Term> spine;
  for (Width level = unknowns_.constants(); level < inside; ++level)
    spine.push_back(variable(Level{level}, inside));
  Term body = unknowns_.apply(unknowns_.add(), spine, inside);
  for (; applied > 0; --applied) body = lam(store_, body);
  solve(pattern.unknown, bind(store_, Label::none, parameters, body));
}

} // namespace codb
