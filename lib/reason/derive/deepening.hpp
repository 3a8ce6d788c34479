#pragma once

#include "reason/derive/search.hpp"

namespace codb::derive {

/// Iterative deepening, which makes the search fair: all derivations of one height come before
/// those of the next.
class Deepening {
public:
  Deepening(Search& search, const Budget& steps) : search_(search), steps_(steps) {
    search.restart(depth_);
  }

  /// As `Search::next`.
  [[nodiscard]] Search::Result next();

private:
  void pass_empty_depths();
  [[nodiscard]] bool is_empty_down_to(std::uint32_t depth, std::uint64_t most_steps);

  Search& search_;
  const Budget& steps_;
  std::uint32_t depth_ = 0;
  std::uint64_t round_start_ = 0;
};

} // namespace codb::derive
