#pragma once

#include "reason/derive/clauses/clause_index.hpp"
#include "reason/derive/clauses/instantiator.hpp"

namespace codb::derive {

/// Decides which clauses a search tries for each goal, and in what order. Without one, it tries all
/// that may fit, in the order in which they were written. It does so within a `not` too.
class Guide {
public:
  /// Stands for a goal and all that came before it. The search keeps the latest in its registers,
  /// so backtracking takes the guide back too.
  enum class Mark : std::uint32_t { start = 0 };

  struct Goal {
    const Clause& owner;
    const Instruction& premise;
    Label judgement;
    std::span<const OpenedTerm> arguments;
    const Keys& keys;
    std::uint32_t depth; ///< 1 for a premise of the search's own goal
  };

  Guide() = default;
  Guide(const Guide&) = delete;
  Guide& operator=(const Guide&) = delete;
  virtual ~Guide() = default;

  [[nodiscard]] virtual Mark pose(Mark latest, const Goal& goal, const ClauseIndex& clauses) = 0;
  /// Each clause comes at most once, and then `none`. `tried` is the one that is about to be tried,
  /// or `none` to get the first.
  [[nodiscard]] virtual ClauseIndex::Place take_next(Mark goal, ClauseIndex::Place tried) = 0;
  /// Whether the next side of an `or` is to come after the other sides.
  [[nodiscard]] virtual bool puts_side_last() = 0;
};

} // namespace codb::derive
