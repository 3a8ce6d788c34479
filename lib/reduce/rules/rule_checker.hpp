#pragma once

#include "reduce/rules/discrimination_tree.hpp"

namespace codb {

/// Checks the patterns of a description's rules, in their order.
class RuleChecker {
public:
  /// Gives an earlier rule that always hides this one, if there is one: `f(x)` hides `f(a)`. Throws
  /// Failure if its left side, or a condition's side with new metavariables, is not a pattern.
  /// `rule` must outlive this.
  [[nodiscard]] const Rule* add(const Rule& rule);

private:
  /// A rule that has no condition to fail, and is not hidden itself, so that it can hide others.
  struct Hider {
    const Rule* rule;
    Pattern pattern;
  };

  Store store_;
  Substituter substituter_{store_};
  Matcher matcher_{store_, substituter_};
  std::vector<Hider> hiders_;
  DiscriminationTree tree_; ///< of `hiders_`
};

} // namespace codb
