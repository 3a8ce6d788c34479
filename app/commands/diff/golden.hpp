#pragma once

#include "app/commands/diff/verdict.hpp"

namespace codb {

/// What `reduction` makes of `term`; nothing if it provably loops. Throws Failure at a limit.
[[nodiscard]] std::optional<Term> result_of(Store& store, Term term, const Reduction& reduction,
                                            Effort& effort);

/// Whether the entry's counterpart, as it is written, is the result of its item. Either may be a
/// hash or a stored loop.
[[nodiscard]] PairVerdict judge_golden(Reply& reply, const Reduction& reduction);

} // namespace codb
