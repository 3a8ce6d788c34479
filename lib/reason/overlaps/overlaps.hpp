#pragma once

#include "reason/overlaps/rule_instance.hpp"

#include <functional>

namespace codb {

/// The most general term in which two rules need the same constructor, and its critical pair.
/// Its terms are closed but for unknowns, which are its own.
struct Overlap {
  RuleNumber outer; ///< rewrites at the root; the earlier rule, if both do
  RuleNumber inner;
  /// The arguments to enter, each counted from 0, to reach the inner rule's redex.
  std::vector<std::uint32_t> position;
  Term term;
  Term outer_reduct;
  Term inner_reduct;
  /// The conditions of both rules, in the scope of the binders above the position.
  std::vector<Constraint> constraints;

  [[nodiscard]] bool is_trivial() const { return outer_reduct == inner_reduct; }
};

/// Shows `visit` each overlap, by outer rule, for as long as it returns true. Left sides must be
/// patterns. Throws Failure if the allowance runs out.
void for_each_overlap(Store& store, const RuleIndex& rules, Budget& allowance,
                      const std::function<bool(const Overlap&)>& visit);

} // namespace codb
