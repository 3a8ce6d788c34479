#pragma once

#include "language/rule.hpp"

#include <optional>
#include <span>

namespace codb {

/// A likely mistake, for a warning: a rule that would match a subterm, had its left side `b[x]`
/// where it has `b`.
struct MissingArgument {
  const Rule* rule;
  std::string metavariable;
  std::string variable; ///< the first that it lacks
  std::string needed;   ///< such as `b[x]`
};

/// The first in `term`. Conditions are not tested. A rule like eta is passed over, since the whole
/// point of `lam(x. app(f, x)) ~> f` is that f is not given x.
[[nodiscard]] std::optional<MissingArgument> find_missing_argument(Store& store, Term term,
                                                                   std::span<const Rule> rules);

} // namespace codb
