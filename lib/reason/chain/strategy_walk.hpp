#pragma once

#include "reason/chain/path_search.hpp"
#include "reduce/normalise.hpp"

#include <memory>

// Reduction claims under a fixed strategy. Both functions follow it through the terms that `trace`
// shows, leaving out the steps of conditions.
namespace codb {

/// The term after the strategy's first step. Nothing if it takes none.
[[nodiscard]] std::optional<Term> first_step_of(Store& store, const Reduction& reduction,
                                                Strategy strategy, Term term);

/// Looks for `to`, which has no hints, among the terms that the strategy reaches from `from` in one
/// step or more. What a step costs does not depend on the depth of its redex.
[[nodiscard]] std::unique_ptr<PathSearch> strategy_search(Store& store, const Reduction& reduction,
                                                          Strategy strategy, Term from, Term to,
                                                          std::uint64_t limit);

} // namespace codb
