#pragma once

#include "compare/difference.hpp"

namespace codb {

/// A way down through the heads of two lambda terms, which becomes a path through their normal
/// forms.
class Route {
public:
  void under_lambda(const Store& store, Hint hint);
  /// Into the argument at `position` of a head that has `count`. Only a sole one may repeat.
  void into_argument(std::size_t position, std::size_t count, std::uint64_t times = 1);

  /// `left` and `right` are what the two terms have at its end.
  [[nodiscard]] Difference ending_in(Store& store, Term left, Term right);

private:
  std::vector<PathStep> path_;
  std::vector<std::string> binder_names_;
};

} // namespace codb
