#pragma once

#include "base/budget.hpp"
#include "language/rule.hpp"
#include "term/graph.hpp"

#include <span>
#include <vector>

namespace codb {

/// A rule's place in its description.
using RuleNumber = std::uint32_t;

/// All that an index looks at in the root of a term.
struct Head {
  /// A constructor's label or a datum's node; 0 for a metavariable, which fits anything.
  std::uint32_t code = 0;
  std::uint32_t arguments = 0;

  [[nodiscard]] bool is_metavariable() const { return code == 0; }
};

/// A subterm of a left side. They are listed root first, without the spines of metavariables.
struct Site {
  Term term;
  Head head;
  std::uint32_t parent;
  std::uint32_t argument; ///< which of its parent's it is, from 0
  std::uint32_t end;      ///< the first site that is not inside this one
};

/// Rules as terms of a store, with their left sides in a discrimination tree.
class RuleSet {
public:
  /// `rules` must outlive this.
  RuleSet(Store& store, std::span<const Rule> rules);

  [[nodiscard]] RuleNumber size() const { return static_cast<RuleNumber>(rules_.size()); }
  [[nodiscard]] std::span<const Rule> all() const { return rules_; }
  [[nodiscard]] const Rule& rule(RuleNumber number) const { return rules_[number]; }
  /// As the rule's `sides`, without hints.
  [[nodiscard]] std::span<const Term> sides(RuleNumber number) const { return sides_[number]; }
  /// Whether some left side has this at its root.
  [[nodiscard]] bool is_defined(Label label) const;

  [[nodiscard]] std::vector<Site> sites_of(Term left_side);
  /// In order, the rules whose left sides may unify with the subterm at the site `root`.
  [[nodiscard]] std::vector<RuleNumber> candidates(std::span<const Site> sites, std::uint32_t root,
                                                   Budget& allowance) const;

private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Edge {
    std::uint32_t from;
    Head head;
  };
  struct Branch {
    std::uint32_t arguments = 0; ///< of the head that leads here
    std::uint32_t first_child = none;
    std::uint32_t sibling = none;
    RuleNumber last_rule = none; ///< of those that end here
  };

  void index(RuleNumber number);

  Store& store_;
  std::span<const Rule> rules_;
  std::vector<std::vector<Term>> sides_;
  std::vector<bool> is_defined_;
  HashMap<Edge, std::uint32_t> edges_;
  std::vector<Branch> branches_{Branch{}};
  std::vector<RuleNumber> previous_twin_; ///< for each rule, the last to end at the same branch
  Buffer<Argument> arguments_;
};

} // namespace codb
