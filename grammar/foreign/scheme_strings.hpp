#pragma once

#include "grammar/lexical/rules.hpp"

// What stands between the quotes of a string that Racket's `write` has written. JSON's escapes are
// among these.
//
//   contents = { plain | "\" escape }
//   escape   = "u" hex digits "\u" hex digits      a surrogate pair
//            | ( "x" | "u" | "U" ) hex digits      at most 2, 4 or 8
//            | octal digits | one character
namespace codb::grammar::scheme_strings {

struct plain : plus<not_one<'\\'>> {};
struct octal : seq<range<'0', '7'>, rep_opt<2, range<'0', '7'>>> {};
template <unsigned most> struct hexadecimal : seq<xdigit, rep_opt<most - 1, xdigit>> {};
struct surrogate_pair
    : seq<one<'d', 'D'>, one<'8', '9', 'a', 'b', 'A', 'B'>, rep<2, xdigit>, text<"\\u">,
          one<'d', 'D'>, ranges<'c', 'f', 'C', 'F'>, rep<2, xdigit>> {};
struct letter : one<'a', 'b', 'e', 'f', 'n', 'r', 't', 'v', '\\', '"', '\'', '/'> {};
struct escape
    : sor<letter, octal, seq<one<'x'>, hexadecimal<2>>,
          seq<one<'u'>, sor<surrogate_pair, hexadecimal<4>>>, seq<one<'U'>, hexadecimal<8>>> {};
struct contents : seq<star<sor<plain, seq<one<'\\'>, escape>>>, eof> {};

} // namespace codb::grammar::scheme_strings
