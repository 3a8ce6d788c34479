#pragma once

#include "base/message.hpp"

namespace codb {

/// The Advisor of the commands, whose options are named as flags in every client.
[[nodiscard]] std::string_view advice_by_flags(Advice advice);

[[nodiscard]] inline std::string worded(const Message& message) {
  return message.worded_by(advice_by_flags);
}

} // namespace codb
