#pragma once

#include "base/failure.hpp"
#include "base/text.hpp"

#include <cstdint>

namespace codb {

/// Effort, in an engine's own unit of nearly constant cost. Engines take turns by work and not by
/// the clock, so that a run does the same on every machine.
using Work = std::uint64_t;
constexpr Work unlimited_work = UINT64_MAX / 2;

/// Counts one engine's reduction steps against the user's limit.
class StepCounter {
public:
  /// A limit of 0 is none.
  explicit StepCounter(std::uint64_t limit) : limit_(limit == 0 ? UINT64_MAX : limit) {}

  void add(std::uint64_t steps) {
    if (steps > remaining()) {
      taken_ = limit_;
      refuse();
    }
    taken_ += steps;
    if (steps > 0) conditions_since_step_ = 0;
  }

  /// To try a rule's condition is no step, yet `c(x) ~> z if c(s(x)) == z` tries them for ever. So
  /// the limit also bounds how many are tried with no step between.
  void add_conditions(std::uint64_t conditions) {
    conditions_since_step_ += conditions;
    if (conditions_since_step_ > limit_) refuse();
  }

  [[nodiscard]] std::uint64_t taken() const { return taken_; }
  [[nodiscard]] std::uint64_t remaining() const { return limit_ - taken_; }

private:
  [[noreturn]] void refuse() const {
    throw Failure(Status::limit, join("step limit of ", limit_, " reached; raise --max-steps"));
  }

  std::uint64_t limit_;
  std::uint64_t taken_ = 0;
  std::uint64_t conditions_since_step_ = 0;
};

} // namespace codb
