#pragma once

#include "base/budget.hpp"

namespace codb {

/// From now on Ctrl-C requests `cancellation`, which must stay alive, and ends a read at the
/// prompt.
void cancel_on_ctrl_c(Cancellation& cancellation);
/// Whether that has been requested, and not yet withdrawn.
[[nodiscard]] bool is_interrupted();

} // namespace codb
