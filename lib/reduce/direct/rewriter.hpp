#pragma once

#include "reduce/direct/evaluator.hpp"
#include "reduce/reduction.hpp"

#include <memory>

namespace codb {

namespace direct {
class DescribedLambda;
} // namespace direct

/// Rewrites a small described term in the order of the stepper or of compiled rules, but on plain
/// trees and with a little fuel. For such a term, to put the rules in its store or to compile it
/// takes several times as long as the steps do.
///
/// It has no messages and keeps no names of binders: it finds the normal form or gives up. Its
/// arrays are bounded by its fuel, and are charged to no account. It keeps the rules from one term
/// to the next, so they must outlive it.
class DirectRewriter {
public:
  DirectRewriter();
  DirectRewriter(const DirectRewriter&) = delete;
  DirectRewriter& operator=(const DirectRewriter&) = delete;
  ~DirectRewriter();

  /// What `normalise` would make of the one term of `program`, if little work finds that. If the
  /// rules are just beta and eta, the direct evaluator is tried first, if it has `evaluator_fuel`.
  [[nodiscard]] std::optional<Term>
  normalise(Store& store, const DeBruijn& program, Width free_variables, const Reduction& reduction,
            std::optional<DirectEvaluator::Fuel> evaluator_fuel = std::nullopt);

private:
  class Machine;

  void prepare_for(std::span<const Rule> rules);
  [[nodiscard]] std::optional<Term> rewrite(Store& store, const DeBruijn& program,
                                            Width free_variables, const Reduction& reduction);

  const Rule* rules_ = nullptr;
  // Each is null if those rules do not suit it.
  std::unique_ptr<direct::DescribedLambda> lambda_;
  std::unique_ptr<Machine> machine_;
  /// Terms in a batch tend to be alike. Each success earns credit, and a failure costs what several
  /// have earned. While it is negative, terms are passed over.
  int credit_ = 0;
};

} // namespace codb
