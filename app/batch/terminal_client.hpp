#pragma once

#include "command/advice.hpp"
#include "command/options/groups.hpp"
#include "session/session.hpp"

namespace codb {

/// Gives a session this machine's files, environment and limit on memory, and shows its messages on
/// standard error.
[[nodiscard]] Client terminal_client(const InputOptions& input, const LimitOptions& limits,
                                     Advisor advisor = advice_by_flags);

} // namespace codb
