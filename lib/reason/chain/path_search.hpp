#pragma once

#include "base/budget.hpp"

#include <optional>

namespace codb {

/// One way to look for a reduction from one term to another. It works in small pieces, so that
/// several ways can take turns, and a claim costs about what the best of them needs.
class PathSearch {
public:
  /// `limit` is in steps, and 0 is none.
  explicit PathSearch(std::uint64_t limit) : budget_({.steps = limit}) {}
  PathSearch(const PathSearch&) = delete;
  PathSearch& operator=(const PathSearch&) = delete;
  virtual ~PathSearch() = default;

  /// Does about one step's work. Gives true once it has found a reduction, and false once it has
  /// tried all that it can. Throws Failure at its limit.
  [[nodiscard]] virtual std::optional<bool> advance() = 0;
  [[nodiscard]] Budget& budget() { return budget_; }

private:
  Budget budget_;
};

} // namespace codb
