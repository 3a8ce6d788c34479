#pragma once

#include "compare/difference.hpp"

namespace codb {

/// Builds the path to a difference from the moves of a prover, which sees head normal forms and
/// not nodes. Into the first argument of `x a b`, for example, is `function.argument`.
class Route {
public:
  void under_lambda(const Store& store, Hint hint);
  /// Into the argument at `position` of a head that has `count`. `times` may be more than 1
  /// only if `count` is 1, as in `s (s (s z))`.
  void into_argument(std::size_t position, std::size_t count, std::uint64_t times = 1);

  /// `left` and `right` are what the two terms have at its end.
  [[nodiscard]] Difference ending_in(Store& store, Term left, Term right);

private:
  std::vector<PathStep> path_;
  std::vector<std::string> binder_names_;
};

} // namespace codb
