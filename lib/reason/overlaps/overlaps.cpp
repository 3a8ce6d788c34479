#include "reason/overlaps/overlaps.hpp"

#include "reason/overlaps/position.hpp"
#include "reason/unifier.hpp"

#include <algorithm>

namespace codb {
namespace {

class OverlapFinder {
public:
  OverlapFinder(Store& store, RuleSet& rules, Budget& allowance)
      : store_(store), rules_(rules), allowance_(allowance), unknowns_(store), unifier_(unknowns_) {
  }

  /// False if `visit` has had enough.
  bool search(RuleNumber outer, const std::function<bool(const Overlap&)>& visit) {
    const std::vector<Site> sites = rules_.sites_of(rules_.sides(outer).front());
    for (std::uint32_t site = 0; site < sites.size(); ++site) {
      if (!rules_.is_defined(store_.label(sites[site].term.node))) continue;
      for (const RuleNumber inner : rules_.candidates(sites, site, allowance_)) {
        if (site == 0 && inner <= outer) continue;
        const Unifier::Mark mark = unifier_.mark();
        const Work before = unifier_.work_done();
        const std::optional<Overlap> found = overlap_at(outer, inner, sites, site);
        unifier_.undo(mark);
        allowance_.add_work(unifier_.work_done() - before + 1);
        if (found && !visit(*found)) return false;
      }
    }
    return true;
  }

private:
  std::optional<Overlap> overlap_at(RuleNumber outer, RuleNumber inner, std::span<const Site> sites,
                                    std::uint32_t site) {
    RuleInstance above(unknowns_, rules_, outer, 0);
    const Term subterm = above.of_left_side(sites[site].term);
    RuleInstance below(unknowns_, rules_, inner, subterm.scope());
    const Unification outcome = unifier_.unify(subterm, below.left_side());
    if (has_failed(outcome)) return std::nullopt;
    if (outcome == Unification::postponed)
      throw Failure(Reason::bad_input, "a left side is not a pattern");

    std::vector<std::uint32_t> position;
    for (; site != 0; site = sites[site].parent) position.push_back(sites[site].argument);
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
  RuleSet& rules_;
  Budget& allowance_;
  Unknowns unknowns_;
  Unifier unifier_;
};

} // namespace

void for_each_overlap(Store& store, RuleSet& rules, Budget& allowance,
                      const std::function<bool(const Overlap&)>& visit) {
  OverlapFinder finder(store, rules, allowance);
  for (RuleNumber outer = 0; outer < rules.size(); ++outer) {
    if (!finder.search(outer, visit)) return;
  }
}

} // namespace codb
