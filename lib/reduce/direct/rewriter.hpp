#pragma once

#include "reduce/reduction.hpp"

#include <memory>

namespace codb {

/// Rewrites a small described term by the stepper's own steps, but on plain trees and with a little
/// fuel. For such a term, to put the rules in its store or to compile it takes several times as
/// long as the steps do.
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

  /// What `normalise` would make of the one term of `program`, if little work finds that.
  [[nodiscard]] std::optional<Term> normalise(Store& store, const DeBruijn& program,
                                              Width free_variables, const Reduction& reduction);

private:
  class Machine;

  std::unique_ptr<Machine> machine_;
  const Rule* rules_ = nullptr; ///< that the machine is for; it is null if they do not suit it
  /// Terms in a batch tend to be alike. Each success earns credit, and a failure costs what several
  /// have earned. While it is negative, terms are passed over.
  int credit_ = 0;
};

} // namespace codb
