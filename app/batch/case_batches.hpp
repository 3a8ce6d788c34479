#pragma once

#include "answer/falsify/tally.hpp"

namespace codb {

/// Runs the batches of `test` on at most `threads` threads, or on every core if that is 0. At a
/// terminal, it shows the count so far on standard error.
[[nodiscard]] Tally tally_in_parallel(const PropertyTest& test, unsigned threads);

} // namespace codb
