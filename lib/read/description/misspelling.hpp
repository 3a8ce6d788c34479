#pragma once

#include "term/syntax.hpp"

namespace codb {

/// A constant of the metavariable's sort that is one edit away from its name, as `zero` is from
/// `zeor`. Null if there is none, or if the name is too short for that to mean anything.
[[nodiscard]] const Constructor* constant_meant_by(const Variable& metavariable,
                                                   const Syntax& syntax);

/// The warning for that.
[[nodiscard]] std::string misspelling_of(const Variable& metavariable, const Constructor& meant);

/// Whether one edit turns one name into the other, unless both are single letters.
[[nodiscard]] bool may_be_misspelling(std::string_view name, std::string_view meant);

} // namespace codb
