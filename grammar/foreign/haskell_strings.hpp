#pragma once

#include "grammar/lexical/rules.hpp"

// What stands between the quotes of a string that Haskell's `show` or Rust's `{:?}` has written.
//
//   contents = { plain | "\" escape }
//   escape   = digits | "x" hex digits | "o" octal digits | "u{" hex digits "}" | "u" four hex
//   digits
//            | "&" | "^" capital | control name | one character
namespace codb::grammar::haskell_strings {

struct plain : plus<not_one<'\\'>> {};
struct decimal : plus<digit> {};
struct hexadecimal : plus<xdigit> {};
struct octal : plus<range<'0', '7'>> {};
/// JSON's, which the prefix form is printed with.
struct four_hexadecimal : rep<4, xdigit> {};
struct control_letter : range<'@', '_'> {};
/// Such as `SOH`. The longest that is one wins, and `show` writes `\SO\&H` for the other.
struct control_name {};
struct letter : one<'a', 'b', 'f', 'n', 'r', 't', 'v', '\\', '"', '\''> {};
struct escape : sor<decimal, seq<one<'x'>, hexadecimal>, seq<text<"u{">, hexadecimal, one<'}'>>,
                    one<'&'>, seq<one<'o'>, octal>, seq<one<'u'>, four_hexadecimal>,
                    seq<one<'^'>, control_letter>, embedded<control_name>> {};
struct contents : seq<star<sor<plain, seq<one<'\\'>, sor<letter, escape>>>>, eof> {};

} // namespace codb::grammar::haskell_strings
