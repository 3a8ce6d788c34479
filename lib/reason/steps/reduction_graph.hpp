#pragma once

#include "reduce/normalise.hpp"

namespace codb {

/// The terms that one term reduces to, by any redex and any rule, and the steps between them.
/// Alpha-equivalent terms are one.
struct ReductionGraph {
  /// Why some steps of a term may be missing from the graph.
  enum class Cut : std::uint8_t { none, too_many_terms, too_many_redexes, too_large, undecided };

  struct Vertex {
    Term term; ///< with the names that it had when it was first reached
    Cut cut = Cut::none;
    std::uint32_t steps = 0;   ///< that were found
    std::uint32_t missing = 0; ///< of those, the ones whose results did not fit in the graph

    [[nodiscard]] bool is_normal() const { return steps == 0 && cut == Cut::none; }
  };
  struct Arrow {
    std::uint32_t from;
    std::uint32_t to;
    std::string_view rule;
    std::uint32_t redexes; ///< that give this result by this rule
    bool is_leftmost;      ///< one of them is the leftmost outermost
  };

  Buffer<Vertex> vertices; ///< breadth first, from the start
  Buffer<Arrow> arrows;
};

/// At most `most_terms` terms, where 0 is any number. The strategy plays no part. Throws Failure at
/// the user's limits.
[[nodiscard]] ReductionGraph reduction_graph_of(Store& store, Term start,
                                                const Reduction& reduction,
                                                std::uint64_t most_terms, Budget& step_budget);

} // namespace codb
