#pragma once

#include "answer/diff/diff.hpp"

namespace codb {

/// The indices of two items to compare, or of one that has no counterpart.
struct AlignedPair {
  std::optional<std::size_t> left;
  std::optional<std::size_t> right;
};

/// Pairs equal terms as far as their order allows, and those between them in order. It spends a
/// bounded effort on each term, and judges nothing: each pair has still to be compared.
[[nodiscard]] std::vector<AlignedPair> align_terms(const Session& session,
                                                   const DiffRelation& relation,
                                                   std::span<const ParsedItem> lefts,
                                                   std::span<const ParsedItem> rights);

} // namespace codb
