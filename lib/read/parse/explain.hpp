#pragma once

#include "read/parse/scanner.hpp"

// The errors for what stands where it should not. Each is thrown as a SyntaxError.
namespace codb {

/// "expected `what`, found ...", unless what is found has a better explanation.
[[noreturn]] void fail_expecting(Scanner& input, const Message& what);

/// Throws if a lambda term is followed by what people bring from other languages.
void refuse_other_notations(Scanner& input);

/// For whatever follows a complete item.
[[noreturn]] void refuse_leftover(Scanner& input);

[[nodiscard]] SyntaxError never_closed(const Scanner& input, Span opener);

/// The closer of `opener` was `what` should have stood here.
[[noreturn]] void fail_to_close(Scanner& input, Span opener, std::string_view what);

} // namespace codb
