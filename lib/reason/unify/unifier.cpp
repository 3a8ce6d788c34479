#include "reason/unify/unifier.hpp"

#include "reason/visited.hpp"

#include <algorithm>

namespace codb {
namespace {

struct EquationKey {
  TermKey left;
  TermKey right;
};

/// Leaves out those bound variables that neither side uses, so that a shared pair is recognised
/// under any binders. Not in a derivation, where an unknown may use them through its home.
EquationKey key_for_equation(const Unknowns& unknowns, Term left, Term right) {
  const Width constants = unknowns.constants();
  if (!unknowns.have_locals() && left.scope() > constants) {
    const Thinning used =
        split(unite(left.thinning, right.thinning), left.scope() - constants).local;
    const Thinning live = concatenate(Thinning::identity(constants), used);
    left.thinning = select(left.thinning, live);
    right.thinning = select(right.thinning, live);
  }
  return {TermKey(left), TermKey(right)};
}

} // namespace

Unification Unifier::unify(Term left, Term right) {
  assert(left.scope() == right.scope());
  if (postponed_.empty() && try_fast_assignment(left, right)) return Unification::solved;
  postponed_.skip_past_changes();
  worklist_.clear();
  worklist_.push({left, right});
  return run(nullptr);
}

Unification Unifier::unify_pairs(std::span<const Term> sides, Budget& steps) {
  assert(unknowns_.mark().solved == 0 && !unknowns_.have_locals());
  dependencies_ = std::make_unique<Dependencies>(unknowns_);
  has_spines_ = std::ranges::any_of(sides, [&](Term side) { return store_.has_spine(side.node); });
  worklist_.clear();
  for (std::size_t end = sides.size(); end >= 2; end -= 2)
    worklist_.push({sides[end - 2], sides[end - 1]});
  return run(&steps);
}

/// Works through `worklist_` and `woken`, and then whatever their solutions wake.
Unification Unifier::run(Budget* steps, Woken woken) {
  woken_priority_.reset();
  do {
    if (const Unification outcome = run_worklist(steps, woken); has_failed(outcome)) return outcome;
    if (postponed_.empty()) return Unification::solved;
    woken = postponed_.wake();
  } while (!woken.empty());
  return Unification::postponed;
}

Equation Unifier::next_equation(Woken& woken) {
  if (!worklist_.empty()) return worklist_.pop();
  const Postponed::Number number = woken.front();
  woken = woken.subspan(1);
  woken_priority_ = postponed_.priority_of(number);
  is_priority_taken_ = false;
  return postponed_[number];
}

/// Only a solution for one of its own unknowns can bring `current_` into the fragment. That may
/// have been found just now, by pruning, so the changes since `changes_before` wake it too.
void Unifier::postpone(std::size_t changes_before) {
  watched_.clear();
  for (std::size_t change = changes_before; change < unknowns_.mark().solved; ++change)
    watched_.push(unknowns_.changed_at(change));
  for (const Term side : {current_.left, current_.right})
    unknowns_.add_those_in(unknowns_.resolved(side).node, watched_);
  // Equations keep the order in which they were written. A priority's high half is the number of
  // the equation that first waited, and its low half orders the parts that this has split into.
  constexpr unsigned half = 32;
  const Postponed::Priority number = postponed_.next_number() + numbers_dropped_;
  Postponed::Priority priority = woken_priority_.value_or(number << half);
  if (woken_priority_ && std::exchange(is_priority_taken_, true))
    priority = priority >> half << half | number;
  postponed_.add(current_, priority, watched_);
}

std::vector<std::string_view> Unifier::names_in(const Equation& equation) const {
  std::vector<std::string_view> names(equation.left.scope());
  for (std::uint32_t at = equation.binders; at != 0; at = binders_[at - 1].outer) {
    const NamedBinder& binder = binders_[at - 1];
    std::ranges::copy(store_.names(binder.hint), names.data() + binder.first_level);
  }
  return names;
}

Unification Unifier::run_worklist(Budget* steps, Woken woken) {
  constexpr std::uint64_t visits_before_memo = 64;
  const std::uint64_t remembers_from = visits_.beats() + visits_before_memo;
  Visited<EquationKey> visited;
  std::uint64_t counted = work_done();
  const auto count_steps = [&] {
    if (steps == nullptr) return;
    steps->add_steps(work_done() - counted);
    counted = work_done();
  };
  while (!worklist_.empty() || !woken.empty()) {
    visits_.beat();
    count_steps();
    const Equation next = next_equation(woken);
    current_ = next;
    for (std::uint64_t exits = UINT64_MAX; exits != unknowns_.exits();) {
      exits = unknowns_.exits();
      current_.left = unknowns_.head_form(current_.left);
      current_.right = unknowns_.head_form(current_.right);
    }
    if (conversion_ != nullptr && current_.left != current_.right) reduce_heads();
    const Term left = current_.left;
    const Term right = current_.right;
    if (left == right) continue;
    // The size of a solution tells nothing, since it does not count the solutions within it.
    const bool may_be_shared =
        Visited<EquationKey>::is_worth_noting(store_.tree_size(left.node)) ||
        (visits_.beats() > remembers_from && (left != next.left || right != next.right));
    if (may_be_shared && !visited.is_new(key_for_equation(unknowns_, left, right))) continue;
    const std::size_t changes_before = unknowns_.mark().solved;
    const Unification outcome =
        conversion_ == nullptr ? step(left, right) : step_up_to(left, right);
    if (has_failed(outcome)) return outcome;
    if (outcome == Unification::postponed) postpone(changes_before);
  }
  count_steps();
  return Unification::solved;
}

std::optional<Unifier::AppliedUnknown> Unifier::as_pattern(Term term) {
  if (!unknowns_.is_flexible(term)) return std::nullopt;
  const Unknown unknown = unknowns_.open(term, spine_);
  AppliedUnknown pattern{
      unknown, {}, resize(Thinning::identity(unknowns_.home_of(unknown)), term.scope())};
  for (const Term argument : spine_) {
    const auto given = variable_given(store_, simplified(argument));
    if (!given || pattern.visible.keeps(*given)) return std::nullopt;
    pattern.visible = unite(pattern.visible, Thinning::only(*given, term.scope()));
    pattern.given.push_back(*given);
  }
  return pattern;
}

Unification Unifier::step(Term left, Term right) {
  if (!unknowns_.is_flexible(left) && !unknowns_.is_flexible(right)) return decompose(left, right);
  if (try_fast_assignment(left, right)) return Unification::solved;
  if (!unknowns_.have_locals()) return solve_flexible(left, right);
  // Resolving an unknown that has been entered may solve others, so it cannot wait.
  unknowns_.resolve_both(left, right);
  if (left == right || try_fast_assignment(left, right)) return Unification::solved;
  return solve_flexible(left, right);
}

Unification Unifier::solve_flexible(Term left, Term right) {
  const std::optional<AppliedUnknown> one = as_pattern(left);
  const std::optional<AppliedUnknown> other = as_pattern(right);
  if (one && other && one->unknown == other->unknown) {
    std::vector<bool> agrees;
    for (std::size_t at = 0; at < one->given.size(); ++at)
      agrees.push_back(one->given[at] == other->given[at]);
    if (one->given != other->given) narrow(*one, agrees);
    return Unification::solved;
  }
  if (other && (!one || should_take_other(*other, *one))) return assign(*other, left);
  if (one) return assign(*one, right);
  return are_equal(left, right) ? Unification::solved : Unification::postponed;
}

/// Of two patterns, the one that sees more can take the other as it is. Equals are joined by rank,
/// so that no chain of unknowns grows long.
bool Unifier::should_take_other(const AppliedUnknown& one, const AppliedUnknown& other) {
  if (one.visible != other.visible) return is_within(other.visible, one.visible);
  return has_lower_rank(one.unknown, other.unknown);
}

bool Unifier::has_lower_rank(Unknown one, Unknown other) {
  const auto taker = static_cast<std::size_t>(one);
  const auto taken = static_cast<std::size_t>(other);
  if ((taker < spared_) != (taken < spared_)) return taken < spared_;
  if (std::max(taker, taken) >= ranks_.size()) ranks_.resize(std::max(taker, taken) + 1, 0);
  if (ranks_[taker] == ranks_[taken] && ranks_[taken] < UINT8_MAX) ++ranks_[taken];
  return ranks_[taker] <= ranks_[taken];
}

bool Unifier::are_equal(Term left, Term right) {
  left = simplified(left);
  right = simplified(right);
  return hints_.are_alpha_equivalent(left, right);
}

Unification Unifier::decompose(Term left, Term right) {
  if (!pair_arguments(store_, left, right, arguments_)) return Unification::clash;
  while (!arguments_.empty()) {
    const ArgumentPair last = arguments_.pop();
    if (!last.bind_alike()) return Unification::clash;
    worklist_.push({last.left.body, last.right.body, enter(last.left.hint)});
  }
  return Unification::solved;
}

} // namespace codb
