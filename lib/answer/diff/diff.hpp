#pragma once

#include "answer/equality/verdict.hpp"
#include "answer/reply.hpp"

// The command `diff`. Each of its questions is an item and its counterpart in the other input, as
// pairing.hpp makes them.
namespace codb {

/// When `diff` calls two terms equal.
struct DiffRelation {
  DiffRelation(const Session& session, const EqualitySettings& settings, bool golden);

  Equality equality;
  Reduction reduction;
  /// The right term is a stored result: only the left is reduced, and must come to it as written.
  bool is_golden;
};

struct PairVerdict {
  std::string how_they_differ; ///< follows `differs from FILE:LINE`; empty if they are equal
  std::optional<Mismatch> mismatch{};
  bool is_paired = true; ///< if not, the other input lacks the item, which is a difference too
};

/// Throws Failure if it is undecided whether the two are equal.
[[nodiscard]] PairVerdict diff(Job& job, const DiffRelation& relation);

/// As with diff(1), equal terms get no line; but in JSON every pair has its record.
void write(Reply& reply, const PairVerdict& verdict);

} // namespace codb
