#pragma once

#include "command/options/groups.hpp"
#include "session/session.hpp"

namespace codb {

/// A session with the description and the definitions that the options name. Reports any faults in
/// those to the client, and then throws UsageError.
[[nodiscard]] std::unique_ptr<Session> open_session(const Client& client, const InputOptions& input,
                                                    const StyleOptions& style,
                                                    const LimitOptions& limits, const Needs& needs);

/// Likewise, for a command whose inputs are descriptions.
[[nodiscard]] std::unique_ptr<Session> open_session(const Client& client, const Input& description,
                                                    const StyleOptions& style,
                                                    const LimitOptions& limits, const Needs& needs);

} // namespace codb
