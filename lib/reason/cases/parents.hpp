#pragma once

#include "reason/generate/random.hpp"
#include "term/term.hpp"

#include <vector>

namespace codb::cases {

/// The few cases that are most worth varying: those that took most steps to check for their size,
/// and that use a variable more than once. In a program, that is one whose parts are all run, and
/// meet each other.
class Parents {
public:
  explicit Parents(const Store& store) : store_(store) {}

  void offer(std::span<const Term> terms, std::uint64_t steps);
  void clear() { best_.clear(); }

  [[nodiscard]] bool are_enough() const { return best_.size() > most / 2; }
  [[nodiscard]] std::span<const Term> pick(Random& random) const {
    return random.pick(best_).terms;
  }

private:
  static constexpr std::size_t most = 6;

  struct Parent {
    std::uint64_t score;
    std::vector<Term> terms;
  };

  [[nodiscard]] std::uint64_t repeated_variables(NodeId root);

  const Store& store_;
  std::vector<Parent> best_;
  Buffer<NodeId> unvisited_;
};

} // namespace codb::cases
