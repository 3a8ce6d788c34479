#include "reason/cases/parents.hpp"

#include <algorithm>

namespace codb::cases {

void Parents::offer(std::span<const Term> terms, std::uint64_t steps) {
  constexpr std::uint64_t steps_for_each_repeat = 30;
  constexpr std::uint64_t precision = 64;
  if (terms.empty()) return;
  const NodeId first = terms.front().node;
  const std::uint64_t score = (steps + steps_for_each_repeat * repeated_variables(first)) *
                              precision / (std::uint64_t{store_.tree_size(first)} + 4);
  if (best_.size() < most) return best_.push_back({score, {terms.begin(), terms.end()}});
  Parent& worst = *std::ranges::min_element(best_, {}, &Parent::score);
  if (score >= worst.score) worst = {score, {terms.begin(), terms.end()}};
}

/// Up to three. A variable is repeated wherever a cover gives it to both sides.
std::uint64_t Parents::repeated_variables(NodeId root) {
  constexpr std::uint64_t enough = 3;
  std::uint64_t repeats = 0;
  unvisited_.clear();
  for (unvisited_.push(root); !unvisited_.empty() && repeats < enough;) {
    const NodeId node = unvisited_.pop();
    if (store_.shape(node) == Shape::binder) unvisited_.push(store_.body(node));
    if (store_.shape(node) != Shape::pair) continue;
    const Cover cover = store_.cover(node);
    repeats += cover.left.kept() + cover.right.kept() - cover.width();
    unvisited_.push(store_.left(node));
    unvisited_.push(store_.right(node));
  }
  return std::min(repeats, enough);
}

} // namespace codb::cases
