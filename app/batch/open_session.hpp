#pragma once

#include "app/options/groups.hpp"
#include "app/output/advice.hpp"
#include "session/session.hpp"

namespace codb {

/// A session with the description and the definitions that the options name, whose client is the
/// terminal. Shows any faults in those files, and then throws UsageError.
[[nodiscard]] std::unique_ptr<Session> open_session(const InputOptions& input,
                                                    const StyleOptions& style,
                                                    const LimitOptions& limits, const Needs& needs,
                                                    Advisor advisor = advice_by_flags);

/// Likewise, for a command whose inputs are descriptions.
[[nodiscard]] std::unique_ptr<Session> open_session(const Input& description,
                                                    const StyleOptions& style,
                                                    const LimitOptions& limits, const Needs& needs);

/// Ends the run unless loading has succeeded. Its faults have been shown already.
void require_success(Outcome outcome);

} // namespace codb
