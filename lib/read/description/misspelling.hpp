#pragma once

#include "term/syntax.hpp"

namespace codb {

/// A constant of the metavariable's sort that one edit would turn it into, unless the name is so
/// short that this means nothing.
[[nodiscard]] const Constructor* constant_meant_by(const Variable& metavariable,
                                                   const Syntax& syntax);

/// The warning for that.
[[nodiscard]] std::string misspelling_of(const Variable& metavariable, const Constructor& meant);

/// Whether one edit turns one name into the other, unless both are single letters.
[[nodiscard]] bool may_be_misspelling(std::string_view name, std::string_view meant);

} // namespace codb
