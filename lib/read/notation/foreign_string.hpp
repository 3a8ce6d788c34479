#pragma once

#include "read/source/diagnostic.hpp"

namespace codb {

/// The text of a string or character literal as Haskell's `show` writes it, such as `"\955x\SOH"`.
/// Rust's `\u{3bb}` is read too. Throws SyntaxError.
[[nodiscard]] std::string haskell_string_in(Offset offset, std::string_view literal);
/// Likewise for a string as Racket's `write` writes it, such as `"\e[0m\U0001F600"`.
[[nodiscard]] std::string scheme_string_in(Offset offset, std::string_view literal);

} // namespace codb
