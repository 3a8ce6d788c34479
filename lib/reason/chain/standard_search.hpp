#pragma once

#include "reason/chain/path_search.hpp"
#include "term/term.hpp"

#include <memory>

namespace codb {

/// A complete search for beta steps, and with `has_eta` also eta steps, from `from` to `to`, which
/// have no hints.
///
/// By the standardisation theorem there are such steps just if weak head steps give a term with the
/// root of `to`, whose parts lead to the parts of `to`. So the search has no redexes to choose
/// between. Eta steps can be put off until after all beta steps, so they add just one case: `\x. b`
/// also leads to `t` if `b` leads to `t x`.
[[nodiscard]] std::unique_ptr<PathSearch> standard_search(Store& store, Term from, Term to,
                                                          bool has_eta, std::uint64_t limit);

} // namespace codb
