#include "reason/overlaps/overlaps.hpp"

#include "reason/overlaps/exclusion.hpp"
#include "reason/overlaps/position.hpp"
#include "reason/unify/unifier.hpp"
#include "reduce/rules/discrimination_tree.hpp"

#include <algorithm>
#include <array>

namespace codb {
namespace {

class OverlapFinder {
public:
  OverlapFinder(Store& store, const RuleIndex& rules, Budget& work_budget)
      : store_(store), rules_(rules), work_budget_(work_budget), unknowns_(store),
        unifier_(unknowns_) {
    for (RuleNumber number = 0; number < rules.size(); ++number)
      left_sides_.add(flatterm_of(store, rules.sides(number).front()), number);
  }

  /// The overlaps with this outer rule. False if `visit` asked to stop.
  bool search(RuleNumber outer, const std::function<bool(const Overlap&)>& visit) {
    const std::vector<FlatSubterm> subterms = flatterm_of(store_, rules_.sides(outer).front());
    for (std::uint32_t place = 0; place < subterms.size(); ++place) {
      if (!rules_.is_defined(store_.label(subterms[place].term.node))) continue;
      std::vector<RuleNumber> candidates =
          left_sides_.find(DiscriminationTree::Query::unifiable, subterms, place, work_budget_);
      std::ranges::sort(candidates);
      for (const RuleNumber inner : candidates) {
        if (place == 0 && inner <= outer) continue;
        const Unifier::Mark mark = unifier_.mark();
        const Work before = unifier_.work_done();
        const std::optional<Overlap> found = overlap_at(outer, inner, subterms, place);
        unifier_.undo(mark);
        work_budget_.add_work(unifier_.work_done() - before + 1);
        if (found && !visit(*found)) return false;
      }
    }
    return true;
  }

private:
  std::optional<Overlap> overlap_at(RuleNumber outer, RuleNumber inner,
                                    std::span<const FlatSubterm> subterms, std::uint32_t place) {
    RuleInstance above(unknowns_, rules_, outer, 0);
    const Term subterm = above.of_left_side(subterms[place].term);
    RuleInstance below(unknowns_, rules_, inner, subterm.scope());
    const Unification outcome = unifier_.unify(subterm, below.left_side());
    if (has_failed(outcome)) return std::nullopt;
    if (outcome == Unification::postponed)
      throw Failure(Reason::bad_input, "a left side is not a pattern");

    std::vector<std::uint32_t> position;
    for (; place != 0; place = subterms[place].parent) position.push_back(subterms[place].argument);
    std::ranges::reverse(position);
    const Term term = unknowns_.resolved(above.left_side());
    const Term inner_reduct = replaced_at(store_, term, position, below.right_side());
    Overlap found{outer, inner, std::move(position), term, above.right_side(), inner_reduct, {}};
    above.add_constraints(found.constraints);
    below.add_constraints(found.constraints);
    for (Constraint& constraint : found.constraints) {
      constraint.left = in_scope(constraint.left, subterm.scope());
      constraint.right = in_scope(constraint.right, subterm.scope());
    }
    found.outer_extras = above.extra_variables();
    found.inner_extras = below.extra_variables();
    if (subterm.scope() == 0 && align(found.constraints)) {
      above.add_constraints(found.aligned_constraints);
      below.add_constraints(found.aligned_constraints);
    }
    return found;
  }

  /// Solves the unknowns of each pattern by what else is known to equal it: its subject, and the
  /// other side of any `==` on that. False if none is solved.
  bool align(std::span<const Constraint> constraints) {
    constexpr std::size_t most_aligned = 64; // the cost is cubic
    if (constraints.size() > most_aligned) return false;
    const auto equates_terms = [](const Constraint& constraint) {
      return !constraint.compares_data && constraint.relation == Relation::equal;
    };
    const std::size_t solved = unknowns_.mark().solved;
    for (const Constraint& match : constraints) {
      if (!match.has_pattern || !equates_terms(match)) continue;
      work_budget_.add_work(constraints.size());
      align(match.right, match.left);
      for (const Constraint& other : constraints) {
        if (&other == &match || !equates_terms(other)) continue;
        const Term subject = unknowns_.resolved(match.left);
        if (unknowns_.resolved(other.left) == subject) align(match.right, other.right);
        else if (unknowns_.resolved(other.right) == subject) align(match.right, other.left);
      }
    }
    return unknowns_.mark().solved > solved;
  }

  /// Terms with one normal form have arguments with one normal form, below a root that no rule can
  /// change.
  void align(Term pattern, Term equal) {
    Buffer<ArgumentPair> arguments;
    for (std::vector<std::array<Term, 2>> waiting{{pattern, equal}}; !waiting.empty();) {
      work_budget_.add_work(1);
      const Term part = unknowns_.head_form(waiting.back()[0]);
      const Term other = unknowns_.head_form(waiting.back()[1]);
      waiting.pop_back();
      if (unknowns_.is_bare(part)) {
        const Unifier::Mark mark = unifier_.mark();
        const Unification outcome = unifier_.unify(part, other);
        if (has_failed(outcome) || outcome == Unification::postponed) unifier_.undo(mark);
      } else if (has_rigid_root(store_, rules_, part.node) &&
                 has_rigid_root(store_, rules_, other.node) &&
                 pair_arguments(store_, part, other, arguments)) {
        for (const auto& [left, right] : arguments) {
          if (left.binds() == 0) waiting.push_back({left.body, right.body});
        }
      }
    }
  }

  Store& store_;
  const RuleIndex& rules_;
  Budget& work_budget_;
  DiscriminationTree left_sides_;
  Unknowns unknowns_;
  Unifier unifier_;
};

} // namespace

void for_each_overlap(Store& store, const RuleIndex& rules, Budget& work_budget,
                      const std::function<bool(const Overlap&)>& visit) {
  OverlapFinder finder(store, rules, work_budget);
  for (RuleNumber outer = 0; outer < rules.size(); ++outer) {
    if (!finder.search(outer, visit)) return;
  }
}

} // namespace codb
