#pragma once

#include "reduce/normalise.hpp"

namespace codb {

/// The strategies `lazy` and `auto`. The lazy engine runs in turns that grow. Between them a little
/// work goes to normal-order reduction, which can prove that the term loops, and under `auto` to
/// the hereditary engine, which may finish first. Each engine has the step limit to itself.
[[nodiscard]] Term race(Store& store, Term term, const Reduction& reduction, Effort& effort);

} // namespace codb
