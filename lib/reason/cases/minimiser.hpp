#pragma once

#include "reason/cases/claim.hpp"
#include "reason/cases/rule_shapes.hpp"
#include "reason/generate/term_generator.hpp"

#include <functional>

namespace codb::cases {

/// A property that has failed, and the means to make its cases.
struct FailedClaim {
  Store& store;
  Goal premises;
  const RuleShapes& shapes;
  Claim& claim;
  TermGenerator& terms;
};

/// Looks for smaller counterexamples than `terms`, and gives `take` each that is the best so far.
/// Its effort is bounded, and is the same on every machine.
///
/// To shrink `e` in `of(e, t) and step(e, f)` changes `t` and `f` too. So it first finds the
/// *outputs*, which have few values once the other terms are known, and derives them anew each
/// time.
void minimise(const FailedClaim& failed, std::vector<Term> terms,
              const std::function<void(std::span<const Term>)>& take);

} // namespace codb::cases
