#pragma once

#include "grammar/lexical/names.hpp"

// Names with signs in them, such as `+` and `Pair<A>`. Only the formats of rewrite systems can
// declare one, and in a term it is a name only if it has been declared.
//
//   signed_name = { letter } name_sign { letter | name_sign }
//   name_sign   = one of + - * / @ $ % & ^ ~ < > ! ? `      but not "--", which starts a comment
namespace codb::grammar {

struct name_sign
    : seq<not_at<text<"--">>,
          one<'+', '-', '*', '/', '@', '$', '%', '&', '^', '~', '<', '>', '!', '?', '`'>> {};
struct signed_name : seq<star<letter>, name_sign, star<sor<letter, name_sign>>> {};
/// A declared name that codb's terms can use as it is. Any other is given a new spelling, since `@`
/// and a leading `?`, for example, have meanings of their own.
struct usable_name
    : seq<not_at<sor<one<'?'>, seq<one<'@'>, eof>>>, sor<signed_name, plus<letter>>, eof> {};

} // namespace codb::grammar
