#pragma once

#include "answer/derivations/proof.hpp"

// The partial derivation of a goal that has none. Each of these searches again, and leaves the
// problem's unknowns as it finds them.
namespace codb {

/// Where a search that found nothing lays the blame.
struct BlamedDeadEnd {
  derive::Search::DeadEnd number;
  std::uint32_t most_depth; ///< of the search that numbered it

  explicit BlamedDeadEnd(const derive::Search& search)
      : number(search.blamed_dead_end()), most_depth(search.most_depth()) {}
};

/// Repeats that search with a record, and calls `use` once it has stopped there. False if it does
/// not stop.
bool revisit_dead_end(const derive::Query& query, Problem& problem, BlamedDeadEnd blamed,
                      const std::function<void(derive::Search&)>& use);

/// Likewise with the partial derivation, which is valid only during the call.
bool with_partial_proof(Job& job, const derive::Query& query, Problem& problem,
                        BlamedDeadEnd blamed, const std::function<void(Proof&)>& use);

} // namespace codb
