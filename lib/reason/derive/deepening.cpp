#include "reason/derive/deepening.hpp"

namespace codb::derive {

Search::Result Deepening::next() {
  while (true) {
    const Search::Result result = search_.next();
    if (result != Search::Result::exhausted) {
      if (search_.height() == depth_) return result;
    } else if (search_.was_cut()) {
      pass_empty_depths();
      round_start_ = steps_.steps();
      search_.restart(++depth_);
    } else {
      return result;
    }
  }
}

/// One round for each depth would be quadratic in a long thin derivation. So while rounds grow
/// slowly, a trial with a budget shows that the next several would find nothing.
void Deepening::pass_empty_depths() {
  constexpr std::uint32_t shallowest_worth_trials = 32;
  constexpr std::uint64_t most_growth = 3;
  if (depth_ < shallowest_worth_trials) return;
  std::uint64_t cost = steps_.steps() - round_start_;
  for (std::uint32_t stride = depth_; stride > 1 && depth_ < UINT32_MAX / 2;) {
    const std::uint64_t start = steps_.steps();
    if (!is_empty_down_to(depth_ + stride, cost * most_growth)) {
      // Where the first trial costs too much, the search is bushy, and rounds are the cheaper way.
      stride /= stride == depth_ ? 8 : 2;
      continue;
    }
    cost = steps_.steps() - start;
    if (stride == depth_) stride *= 2;
    depth_ = search_.most_depth();
    if (!search_.was_cut()) return;
  }
}

bool Deepening::is_empty_down_to(std::uint32_t depth, std::uint64_t most_steps) {
  search_.restart(depth);
  search_.stop_after(steps_.steps() + most_steps);
  Search::Result result = Search::Result::stopped;
  try {
    do result = search_.next();
    while (result < Search::Result::exhausted && search_.height() <= depth_);
  } catch (const Failure& failure) {
    // An error in arithmetic may lie deeper than the next derivation, so a trial must not report
    // it.
    if (failure.status() != Status::error) throw;
    result = Search::Result::stopped;
  }
  search_.stop_after(UINT64_MAX);
  return result == Search::Result::exhausted;
}

} // namespace codb::derive
