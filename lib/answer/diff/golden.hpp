#pragma once

#include "answer/diff/diff.hpp"

namespace codb {

/// What `reduction` makes of `term`; nothing if it provably loops. Throws Failure at a limit.
[[nodiscard]] std::optional<Term> result_of(Store& store, Term term, const Reduction& reduction,
                                            Effort& effort);

/// Whether the question's counterpart, as it is written, is the result of its item. Either may be a
/// hash, or a stored line that says that the term loops.
[[nodiscard]] PairVerdict judge_golden(Job& job, const Reduction& reduction);

} // namespace codb
