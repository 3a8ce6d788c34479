#pragma once

#include "read/parse/scanner.hpp"

// Words the errors for unexpected text, with a hint where it looks like another language's syntax.
// Each is thrown as a SyntaxError.
namespace codb {

/// "expected `what`, found ...", unless what is found has a better explanation.
[[noreturn]] void fail_expecting(Scanner& input, const Message& what);

/// Throws if a lambda term is followed by another language's notation, as in `f(a, b)` or `a - b`.
void refuse_other_notations(Scanner& input);

/// For whatever follows a complete item.
[[noreturn]] void refuse_leftover(Scanner& input);

[[nodiscard]] SyntaxError never_closed(const Scanner& input, Span opener);

/// For a missing closer of `opener`. `what` lists the tokens that could have stood here.
[[noreturn]] void fail_to_close(Scanner& input, Span opener, std::string_view what);

} // namespace codb
