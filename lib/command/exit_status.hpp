#pragma once

#include "session/outcome.hpp"

#include <algorithm>
#include <stdexcept>

namespace codb {

[[nodiscard]] constexpr int exit_status(Outcome outcome) {
  switch (outcome) {
  case Outcome::success: return 0;
  case Outcome::different: return 1;
  case Outcome::no_answer: return 3;
  default: return 2;
  }
}

/// Ends the whole run, before any term is answered. The client shows its message, which is empty if
/// the errors have been reported already.
class UsageError : public std::runtime_error {
public:
  explicit UsageError(const std::string& message, Outcome outcome = Outcome::bad_input)
      : std::runtime_error(message), outcome_(outcome) {}

  [[nodiscard]] Outcome outcome() const { return outcome_; }

private:
  Outcome outcome_;
};

inline void refuse_if(bool is_wrong, const std::string& message) {
  if (is_wrong) throw UsageError(message);
}

/// Ends the run unless loading has succeeded. Its faults have been reported already.
inline void require_success(Outcome outcome) {
  if (outcome != Outcome::success) throw UsageError("", outcome);
}

} // namespace codb
