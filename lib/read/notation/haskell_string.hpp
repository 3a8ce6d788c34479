#pragma once

#include "read/source/diagnostic.hpp"

namespace codb {

/// The text of a string or character literal as Haskell's `show` writes it, such as `"\955x\SOH"`.
/// Rust's `\u{3bb}` is read too. Throws SyntaxError.
[[nodiscard]] std::string haskell_string_in(Offset offset, std::string_view literal);

} // namespace codb
