#pragma once

#include "read/resolve/kinds.hpp"

namespace codb {

/// A fast path for `check_kinds` on terms in which no variable has a spine, and each free variable
/// is the argument of some constructor or is declared with a sort. Then no sorts need unifying. It
/// gives nothing for any other terms, for deep ones, and at a fault.
[[nodiscard]] std::optional<Scope> check_plain_kinds(const Syntax& syntax, const DeBruijn& terms,
                                                     const std::vector<std::string>& names,
                                                     std::span<const DeclaredKind> declared);

} // namespace codb
