#include "reason/ablation.hpp"
#include "reason/unify/unifier.hpp"
#include "reason/visited.hpp"

#include <algorithm>

// The part of Unifier that solves a pattern: the occurs check, the scope check and pruning.
namespace codb {
namespace {

/// A variable beyond the scope of `visible` is bound inside the term at hand.
bool is_allowed(Level level, Thinning visible) {
  return number_of(level) >= visible.width() || visible.keeps(level);
}

/// To pruning, a node is the same wherever the same variables of its support are allowed.
TermKey key_for_pruning(Term term, Thinning visible) {
  const Thinning allowed = concatenate(visible, Thinning::identity(term.scope() - visible.width()));
  return TermKey({term.node, select(allowed, term.thinning)});
}

} // namespace

bool Unifier::is_in_scope(Term term, Thinning visible) {
  if (ablation::checks_scope_at_root) return is_within(term.thinning, visible);
  Visited<TermKey> visited;
  parts_.clear();
  parts_.push(term);
  while (!parts_.empty()) {
    visits_.beat();
    const Term part = parts_.pop();
    if (part.node == NodeId::variable && !is_allowed(part.thinning.first(), visible)) return false;
    if (visited.is_new(TermKey(part), store_.tree_size(part.node))) push_parts(part);
  }
  return true;
}

void Unifier::solve(Unknown unknown, Term solution) {
  unknowns_.solve(unknown, solution);
  if (dependencies_) dependencies_->add(unknown, solution.node);
}

Unification Unifier::assign(const AppliedUnknown& pattern, Term term) {
  // A small problem is faster without the graph of dependencies.
  constexpr std::uint64_t work_before_graph = 256;
  last_assigned_ = pattern.unknown;
  if (!dependencies_) return assign_resolved(pattern, term);
  if (work_on_resolved_ > work_before_graph && dependencies_->allows(pattern.unknown, term.node)) {
    const Unification outcome = assign_unresolved(pattern, term);
    if (outcome != Unification::postponed) return outcome;
  }
  const std::uint64_t before = work_done();
  const Unification outcome = assign_resolved(pattern, term);
  work_on_resolved_ += work_done() - before;
  return outcome;
}

/// For a term that is known to pass the occurs check. Its solved unknowns are not expanded, or
/// `?a1 == f ?a2 and ?a2 == f ?a3 and ...` would be quadratic.
Unification Unifier::assign_unresolved(const AppliedUnknown& pattern, Term term) {
  if (!is_in_scope(term, pattern.visible)) {
    if (conversion_ != nullptr || has_spines_) return Unification::postponed;
    if (const Unification outcome = prune(term, pattern.visible); outcome != Unification::solved)
      return outcome;
    // Each lost variable is now an argument that a solution ignores, so anything may stand for it.
    // That would not do for one that takes a spine.
    Thinning lost = Thinning::none(term.scope());
    term.thinning.for_each_kept([&](Level level) {
      if (!pattern.visible.keeps(level)) lost = unite(lost, Thinning::only(level, term.scope()));
    });
    const std::vector<Term> blanks(lost.kept(), closed(store_.add_unit(Label::cut), term.scope()));
    term = substituter_.substitute(term, lost, blanks);
  }
  solve(pattern.unknown, abstracted(pattern, term));
  return Unification::solved;
}

Unification Unifier::assign_resolved(const AppliedUnknown& pattern, Term term) {
  term = simplified(term);
  if (const Unification outcome = check_occurrences(pattern.unknown, term);
      outcome != Unification::solved) {
    return outcome;
  }
  if (!is_in_scope(term, pattern.visible)) {
    if (const Unification outcome = prune(term, pattern.visible); has_failed(outcome))
      return outcome;
    term = unknowns_.resolved(term);
    if (!is_in_scope(term, pattern.visible)) return Unification::postponed;
  }
  if (unknowns_.have_locals() && unknowns_.occur_in(term.node)) {
    const std::size_t changes = unknowns_.mark().solved;
    if (confine(pattern, term) == Unification::postponed) return Unification::postponed;
    if (unknowns_.mark().solved != changes) term = unknowns_.resolved(term);
  }
  solve(pattern.unknown, abstracted(pattern, term));
  return Unification::solved;
}

/// Calls `visit(part, is_rigid)` on the parts of `term` that have unknowns, once for each Key,
/// until that gives anything but `solved`. It goes on by `push_parts`, or puts a part in
/// `flexible_parts_`, which are visited again after all the rigid ones: a failure in a rigid part
/// is final, so it must be found before any reason to wait.
template <class Key> Unification Unifier::visit_rigid_parts_first(Term term, auto visit) {
  const auto key_of = [](Term part) {
    if constexpr (std::is_same_v<Key, NodeId>) return part.node;
    else return Key(part);
  };
  flexible_parts_.clear();
  parts_.clear();
  parts_.push(term);
  for (const bool is_rigid : {true, false}) {
    Visited<Key> visited;
    for (const Term flexible : flexible_parts_) parts_.push(flexible);
    while (!parts_.empty()) {
      visits_.beat();
      const Term part = parts_.pop();
      if (!unknowns_.occur_in(part.node) ||
          !visited.is_new(key_of(part), store_.tree_size(part.node)))
        continue;
      if (const Unification outcome = visit(part, is_rigid); outcome != Unification::solved)
        return outcome;
    }
  }
  return Unification::solved;
}

/// Pruning, for the variables that the unknowns in `term` have from their homes. It must wait for
/// one that is no pattern, or stands in the spine of such a one.
Unification Unifier::confine(const AppliedUnknown& pattern, Term term) {
  const Width home = unknowns_.home_of(pattern.unknown);
  return visit_rigid_parts_first<TermKey>(term, [&](Term part, bool is_rigid) {
    if (!unknowns_.is_flexible(part) || !is_rigid) push_parts(part);
    if (!unknowns_.is_flexible(part)) return Unification::solved;
    const Unknown inner = unknowns_.at_head_of(part.node);
    const bool is_further_in = unknowns_.is_open(inner) && unknowns_.home_of(inner) > home;
    if (!is_rigid && is_further_in) return Unification::postponed;
    if (is_rigid && !move_to_home_of(pattern, part)) flexible_parts_.push(part);
    return Unification::solved;
  });
}

/// False if `flexible` is no pattern.
bool Unifier::move_to_home_of(const AppliedUnknown& pattern, Term flexible) {
  const std::optional<AppliedUnknown> inner = as_pattern(flexible);
  if (!inner) return false;
  const Width home = unknowns_.home_of(pattern.unknown);
  const Width inner_home = unknowns_.home_of(inner->unknown);
  if (inner_home <= home || !unknowns_.is_open(inner->unknown)) return true;
  std::vector<Level> kept;
  for (const Level level : pattern.given) {
    if (number_of(level) < inner_home) kept.push_back(level);
  }
  unknowns_.move_out(inner->unknown, static_cast<Width>(inner->given.size()), home, kept);
  return true;
}

void Unifier::push_parts(Term term) {
  if (store_.shape(term.node) == Shape::binder) parts_.push(body_of(store_, term));
  if (store_.shape(term.node) != Shape::pair) return;
  parts_.push(right_of(store_, term));
  parts_.push(left_of(store_, term));
}

/// An occurrence is fatal only where no solution can remove it or make it smaller: as a pattern,
/// below the root, and in no other unknown's spine.
Unification Unifier::check_occurrences(Unknown unknown, Term term) {
  return visit_rigid_parts_first<NodeId>(term, [&](Term part, bool is_rigid) {
    const bool is_flexible = unknowns_.is_flexible(part);
    if (is_flexible && unknowns_.at_head_of(part.node) == unknown) {
      const bool is_fatal =
          is_rigid && part != term && as_pattern(part) && !may_vanish_by_eta(part, term);
      return is_fatal ? Unification::cycle : Unification::postponed;
    }
    if (is_rigid && (is_flexible || awaits_reduction(part))) flexible_parts_.push(part);
    else push_parts(part);
    return Unification::solved;
  });
}

/// Makes the patterns in `term` forget those of its variables that are not `visible`. It is
/// postponed if one of them is left in a part that may yet drop it.
Unification Unifier::prune(Term term, Thinning visible) {
  const bool is_open = unknowns_.occur_in(term.node);
  Unification outcome = Unification::solved;
  Visited<TermKey> visited;
  parts_.clear();
  parts_.push(term);
  while (!parts_.empty()) {
    visits_.beat();
    const Term written = parts_.pop();
    const Term part = unknowns_.head_form(written);
    const auto loses_none = [&] {
      return is_within(resize(part.thinning, visible.width()), visible);
    };
    if (ablation::prunes_by_thinning && loses_none()) continue;
    const bool may_be_shared =
        part != written || Visited<TermKey>::is_worth_noting(store_.tree_size(part.node));
    if (may_be_shared && !visited.is_new(key_for_pruning(part, visible))) continue;
    if (part.node == NodeId::variable && !is_allowed(part.thinning.first(), visible)) {
      escaped_ = part.thinning.first();
      return Unification::escape;
    }
    if (const auto pattern = as_pattern(part)) {
      std::vector<bool> is_kept;
      for (const Level level : pattern->given) is_kept.push_back(is_allowed(level, visible));
      if (std::ranges::count(is_kept, false) > 0) narrow(*pattern, is_kept);
    } else if (!unknowns_.is_flexible(part) && !(is_open && awaits_reduction(part))) {
      push_parts(part);
    } else if (!loses_none()) {
      outcome = Unification::postponed;
    }
  }
  return outcome;
}

/// Solves an unknown by a new one with only some of its arguments.
void Unifier::narrow(const AppliedUnknown& pattern, const std::vector<bool>& is_kept) {
  const auto count = static_cast<Width>(pattern.given.size());
  const Width home = unknowns_.home_of(pattern.unknown);
  const Width inside = home + count;
  std::vector<Term> spine;
  for (Width at = 0; at < count; ++at) {
    if (is_kept[at]) spine.push_back(variable(Level{home + at}, inside));
  }
  solve(pattern.unknown,
        bind(store_, Label::none, count, unknowns_.apply(unknowns_.add(home), spine, inside)));
}

Term Unifier::abstracted(const AppliedUnknown& pattern, Term term) {
  const auto count = static_cast<Width>(pattern.given.size());
  const Width home = unknowns_.home_of(pattern.unknown);
  term.thinning = select(term.thinning, pattern.visible);
  if (!ablation::renames_by_thinning || !std::ranges::is_sorted(pattern.given)) {
    // A thinning cannot reorder, so each variable is renamed to its place in the spine.
    std::vector<Term> renamed(count);
    for (Width at = 0; at < count; ++at) {
      renamed[pattern.visible.kept_before(pattern.given[at]) - home] =
          variable(Level{home + at}, term.scope());
    }
    term = substituter_.substitute(
        term, concatenate(Thinning::none(home), Thinning::identity(count)), renamed);
  }
  return bind(store_, Label::none, count, term);
}

} // namespace codb
