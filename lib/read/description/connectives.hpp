#pragma once

#include "read/parse/scanner.hpp"
#include "read/resolve/builder.hpp"

namespace codb {

/// At a `not`, or at `some x y.`, where a premise starts: whether the word is a connective. It is a
/// name instead wherever that makes sense of the premise, as in `not(x) == y` given a constructor
/// `not`. With `follows_layout`, a line that starts a new item ends the premise.
[[nodiscard]] bool is_at_connective(Scanner& input, Builder& builder, bool follows_layout);

} // namespace codb
