#pragma once

#include "base/budget.hpp"
#include "term/de_bruijn.hpp"

#include <memory>

namespace codb {

/// Call by need, directly over a flat de Bruijn program. To make nodes for a small term and compile
/// them takes many times as long as to run it, so this is tried first, with a little fuel.
///
/// It has no garbage collector, no store and no messages: it finds the beta normal form or gives
/// up. Its arrays are bounded by its fuel and are charged to no account, so an attempt that fails
/// leaves the engines just the memory that they would have had.
class DirectEvaluator {
public:
  /// A *move* looks at one node.
  static constexpr Work most_moves = 1U << 14U;

  struct Fuel {
    Work moves = most_moves;
    /// It gives up on a term for which the lazy engine might need more steps than this.
    std::uint64_t lazy_steps = UINT64_MAX;
  };

  DirectEvaluator();
  DirectEvaluator(const DirectEvaluator&) = delete;
  DirectEvaluator& operator=(const DirectEvaluator&) = delete;
  ~DirectEvaluator();

  /// The normal forms of the terms that `program` leaves on the stack, until the next call. Null if
  /// the fuel runs out, or if the program is long or has more than the pure lambda calculus.
  ///
  /// A *plain* program has only variables, lambdas, and applications that say where their functions
  /// end. One that is known to be plain runs as it stands. The result is always plain.
  [[nodiscard]] const DeBruijn* normalise(const DeBruijn& program, Width free_variables, Fuel fuel,
                                          bool is_plain = false);

  /// Whether an attempt is likely to pay. Terms in a batch tend to be alike, so each failure
  /// doubles the number of turns for which the answer is no.
  [[nodiscard]] bool is_worth_trying();

private:
  struct Arrays;

  std::unique_ptr<Arrays> arrays_; ///< made at the first attempt
  DeBruijn result_;
  unsigned turns_to_skip_ = 0;
  unsigned next_pause_ = 0;
};

} // namespace codb
