#pragma once

#include "session/session.hpp"

#include <chrono>

namespace codb {

/// Adds up the time that a job spends on terms that `auto` has to rewrite step by step. After a
/// second it tells the client why, if that wants hints.
class SlowRulesWatch {
public:
  explicit SlowRulesWatch(const Session& session) : session_(session) {}

  /// `obstacle` is the session's `obstacle_to_lazy`. If it is empty, this is `stop`.
  void start(std::string_view obstacle);
  void check();
  void stop();

private:
  using Clock = std::chrono::steady_clock;

  const Session& session_;
  std::string_view obstacle_; ///< empty while it is stopped
  Clock::time_point last_check_;
  Clock::duration spent_{};
};

} // namespace codb
