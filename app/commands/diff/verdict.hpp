#pragma once

#include "app/commands/comparison.hpp"

namespace codb {

/// When `diff` calls two terms equal.
struct DiffRelation {
  Equality equality;
  Reduction reduction;
  bool is_golden; ///< only the left one is reduced, and must come to the right one as it is written
};

struct PairVerdict {
  std::string how_they_differ; ///< follows `differs from FILE:LINE`; empty if they are equal
  std::optional<Mismatch> mismatch{};
};

/// The terms of two items, in one scope.
struct TermPair {
  TermPair(Store& store, const ParsedItem& left_item, const ParsedItem& right_item);

  Scope scope;
  Term left;
  Term right;
};

[[nodiscard]] Term only_term_of(Store& store, const ParsedItem& item);

/// What `--to hash` prints for `term`, which is in the scope of `item`.
[[nodiscard]] std::string hash_as_stored(Store& store, const Syntax& syntax, const ParsedItem& item,
                                         Term term);

/// As with diff(1), equal terms get no line; but in JSON every pair has its record.
void answer_diff(Reply& reply, const DiffRelation& relation);

} // namespace codb
