#include "reason/derive/conditions/equations.hpp"

namespace codb::derive {

Equations::Outcome Equations::solve(Equation& equation, Persistence persistence) {
  if (!has_rules()) {
    failure_ = unifier_.unify(equation.left, equation.right);
    return has_failed(failure_) ? Outcome::different : Outcome::unified;
  }
  simplify(equation, persistence);
  return solve_simplified(equation, persistence);
}

Equations::Outcome Equations::test(Equation& equation, Persistence persistence) {
  simplify(equation, persistence);
  if (are_same(equation)) return Outcome::identical;
  if (!unknowns_.occur_in(equation.left.node) && !unknowns_.occur_in(equation.right.node))
    return Outcome::different;
  // The unifier's postponed equations hold without rewriting, so they must have no say.
  const Unifier::Mark mark = unifier_.mark();
  unifier_.set_postponed_aside();
  Equation trial = equation;
  const Outcome outcome = solve_simplified(trial, persistence);
  unifier_.undo(mark);
  if (outcome == Outcome::unified || outcome == Outcome::unsettled) drop_common_context(equation);
  return outcome;
}

void Equations::simplify(Equation& equation, Persistence persistence) {
  unknowns_.resolve_both(equation.left, equation.right);
  rewriting_.forget_unknowns();
  equation.left = rewriting_.simplified(equation.left, persistence);
  equation.right = rewriting_.simplified(equation.right, persistence);
}

/// What one part solves may settle another.
Equations::Outcome Equations::solve_simplified(Equation& equation, Persistence persistence) {
  if (are_same(equation)) return Outcome::identical;
  if (!rewriting_.is_unsettled(equation.left) && !rewriting_.is_unsettled(equation.right)) {
    failure_ = unifier_.unify(equation.left, equation.right);
    return has_failed(failure_) ? Outcome::different : Outcome::unified;
  }
  for (Outcome if_done = Outcome::identical;; if_done = Outcome::unified) {
    split({&equation, 1});
    if (settled_.empty()) return unsettled_.empty() ? if_done : Outcome::unsettled;
    const std::size_t changes = unknowns_.mark().solved;
    // A postponed equation that is woken may give an unknown of the next part a redex as its image.
    const std::size_t count = unifier_.postponed().empty() ? settled_.size() : 1;
    failure_ = unify_all({settled_.begin(), count});
    if (has_failed(failure_)) return Outcome::different;
    if (unsettled_.empty() && count == settled_.size()) return Outcome::unified;
    if (unknowns_.mark().solved == changes) return Outcome::unsettled;
    simplify(equation, persistence);
  }
}

/// Goes down through the constructors that both sides have, and that no rewriting can remove.
void Equations::split(std::span<const Equation> equations) {
  struct Sides {
    TermKey left;
    TermKey right;
  };
  HashMap<Sides, std::uint32_t> seen;
  settled_.clear();
  unsettled_.clear();
  parts_.clear();
  for (std::size_t at = equations.size(); at-- > 0;) parts_.push(equations[at]);
  for (Pulse pulse; !parts_.empty(); pulse.beat()) {
    const Equation part = parts_.pop();
    const std::uint32_t count = seen.size();
    if (seen.find_or_add({TermKey(part.left), TermKey(part.right)}, count) == count)
      sort_part(part);
  }
}

void Equations::sort_part(Equation part) {
  bool is_settled = true;
  bool has_fixed_heads = true;
  for (Term* side : {&part.left, &part.right}) {
    if (rewriting_.is_unsettled(*side)) {
      is_settled = false;
      has_fixed_heads = has_fixed_heads && !rewriting_.may_become_redex(side->node);
    } else {
      *side = rewriting_.normal_form(*side);
    }
    has_fixed_heads = has_fixed_heads && !unknowns_.is_flexible(*side);
  }
  if (are_same(part)) return;
  if (!is_settled && !has_fixed_heads) unsettled_.push(part);
  else if (is_settled || !push_arguments(part)) settled_.push(part);
}

/// False if the heads clash. The first arguments come on top.
bool Equations::push_arguments(const Equation& equation) {
  if (!pair_arguments(store_, equation.left, equation.right, arguments_)) return false;
  while (!arguments_.empty()) {
    const ArgumentPair last = arguments_.pop();
    if (!last.bind_alike()) return false;
    parts_.push({last.left.body, last.right.body});
  }
  return true;
}

/// `c(a, ?rest) != c(a, l)` becomes `?rest != l`, so a list that grows is not compared again from
/// its start.
void Equations::drop_common_context(Equation& equation) {
  const auto has_fixed_head = [&](Term side) {
    return !unknowns_.is_flexible(side) && !rewriting_.may_become_redex(side.node);
  };
  const auto differs = [&](const Equation& part) { return !are_same(part); };
  while (has_fixed_head(equation.left) && has_fixed_head(equation.right)) {
    parts_.clear();
    if (!push_arguments(equation) || std::ranges::count_if(parts_, differs) != 1) return;
    equation = *std::ranges::find_if(parts_, differs);
  }
}

Unification Equations::unify_all(std::span<const Equation> parts) {
  Unification outcome = Unification::solved;
  for (std::size_t at = 0; at < parts.size() && !has_failed(outcome); ++at)
    outcome = unifier_.unify(parts[at].left, parts[at].right);
  return outcome;
}

bool Equations::are_same(const Equation& equation) {
  return hints_.are_alpha_equivalent(equation.left, equation.right);
}

/// `?s == plus(?r, z)` goes after `?r == s(...)`, so that its image is a normal form.
bool Equations::assign_unsettled(std::span<const Equation> equations) {
  if (!unifier_.postponed().empty()) return false;
  rewriting_.forget_unknowns();
  split(equations);
  Buffer<Equation> assignments;
  HashMap<Unknown, bool> assigned;
  for (Equation part : unsettled_) {
    if (!rewriting_.is_pattern(part.left)) std::swap(part.left, part.right);
    if (!rewriting_.is_pattern(part.left)) continue;
    assignments.push(part);
    assigned.find_or_add(unknowns_.at_head_of(part.left.node), true);
  }
  // Of two for one unknown, it takes the smaller, wherever that was written.
  std::ranges::stable_sort(assignments, {}, [&](const Equation& assignment) {
    return std::pair(store_.tree_size(assignment.right.node), store_.label(assignment.right.node));
  });
  bool has_assigned = false;
  for (const Equation& assignment : assignments) {
    found_.clear();
    unknowns_.add_those_in(assignment.right.node, found_);
    const bool is_ready = std::ranges::none_of(
        found_, [&](Unknown unknown) { return assigned.find(unknown) != nullptr; });
    if (is_ready && assign(assignment)) has_assigned = true;
  }
  return has_assigned ||
         std::ranges::any_of(assignments, [&](const Equation& one) { return assign(one); });
}

/// It declines if the unifier fails or prunes, since rewriting might drop the part that is the
/// cause.
bool Equations::assign(const Equation& assignment) {
  if (!unknowns_.is_open(unknowns_.at_head_of(assignment.left.node))) return false;
  found_.clear();
  unknowns_.add_those_in(assignment.right.node, found_);
  const Unifier::Mark mark = unifier_.mark();
  std::ranges::sort(found_);
  bool is_general = unifier_.unify(assignment.left, assignment.right) == Unification::solved;
  for (std::size_t at = mark.unknowns.solved; is_general && at < unknowns_.mark().solved; ++at)
    is_general = !std::ranges::binary_search(found_, unknowns_.changed_at(at));
  if (!is_general) unifier_.undo(mark);
  return is_general;
}

/// All the parts that can be unified alone are unified together, so their order has no effect.
bool Equations::unify_unsettled(std::span<const Equation> equations) {
  rewriting_.forget_unknowns();
  split(equations);
  const Unifier::Mark mark = unifier_.mark();
  const std::size_t postponed = unifier_.postponed().size();
  const auto is_solved_by = [&](Unification outcome) {
    return !has_failed(outcome) && unifier_.postponed().size() <= postponed &&
           unknowns_.mark().solved != mark.unknowns.solved;
  };
  Buffer<Equation> unifiable;
  for (const Equation& part : unsettled_) {
    if (is_solved_by(unifier_.unify(part.left, part.right))) unifiable.push(part);
    unifier_.undo(mark);
  }
  if (!unifiable.empty() && is_solved_by(unify_all(unifiable))) return true;
  unifier_.undo(mark);
  return false;
}

} // namespace codb::derive
