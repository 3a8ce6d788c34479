#pragma once

#include "read/parse/scanner.hpp"
#include "read/resolve/builder.hpp"

namespace codb {

/// At a `not`, or at `some x y.`, where a premise starts: whether the word is a connective. It is a
/// name instead wherever that makes sense of the premise, as in `not(x) == y` given a constructor
/// `not`. With `follows_layout`, a line that starts a new item ends the premise.
[[nodiscard]] bool is_at_connective(Scanner& input, Builder& builder, bool follows_layout);

/// Warns if the term in notations that has just been read, from `start`, has taken an `or` for a
/// new free name, as `f or g` does where a notation applies one term to another.
void lint_or_as_name(Scanner& input, Builder& builder, Offset start);

} // namespace codb
