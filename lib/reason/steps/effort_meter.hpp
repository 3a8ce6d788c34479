#pragma once

#include "base/deadline.hpp"
#include "reduce/budget.hpp"

namespace codb {

/// Counts the steps of a search against a limit. One step may go through a vast term, so other work
/// counts as steps too.
class EffortMeter {
public:
  static constexpr Work work_per_step = 32;

  /// A limit of 0 is none.
  explicit EffortMeter(std::uint64_t limit) : steps_(limit) {}

  void add_step() { add_work(work_per_step); }
  void add_work(Work work) {
    loose_ += work;
    if (loose_ < work_per_step) return;
    const std::uint64_t steps = loose_ / work_per_step;
    loose_ %= work_per_step;
    if (steps_.taken() % 256 + steps >= 256) check_deadline();
    steps_.add(steps);
  }

  [[nodiscard]] StepCounter& steps() { return steps_; }

private:
  StepCounter steps_;
  Work loose_ = 0;
};

} // namespace codb
