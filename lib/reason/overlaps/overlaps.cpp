#include "reason/overlaps/overlaps.hpp"

#include "reason/overlaps/position.hpp"
#include "reason/unify/unifier.hpp"
#include "reduce/rules/discrimination_tree.hpp"

#include <algorithm>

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
    return found;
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
