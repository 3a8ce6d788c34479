#pragma once

#include "base/failure.hpp"

namespace codb {

/// How a question, or a whole run, has ended. From least to most serious, so that a run's outcome
/// is the greatest of its questions'.
enum class Outcome : std::uint8_t { success, no_answer, different, bad_input };

[[nodiscard]] constexpr Outcome outcome_of(Status status) {
  if (status == Status::ok) return Outcome::success;
  return status == Status::error ? Outcome::bad_input : Outcome::no_answer;
}

} // namespace codb
