#pragma once

#include "grammar/lexical/rules.hpp"

// The template of a notation, such as `fun $x : $t => $b`, once its escapes are gone.
//
//   template = { space | '"' hole '"' | hole | token }
//   hole     = "$" name [ [sign] "..." ]
//   token    = word | '"' any text with no hole '"' | bracket | "," | ";" | sign
//   sign     = a run of ASCII punctuation, in which "$$" is a dollar | one character beyond ASCII
namespace codb::grammar::templates {

/// The longest name that the head declares, so that `$a'` may be the hole `a` and then a prime.
struct hole_name {};

struct space_run : plus<space> {};
struct dollar : text<"$$"> {};
struct dots : text<"..."> {};
struct lone_mark : one<'(', ')', '[', ']', '{', '}', ',', ';', '"'> {};
struct sign_byte
    : sor<dollar, seq<not_at<sor<alnum, space, lone_mark, one<'$', '_'>>>, range<'!', '~'>>> {};
struct accented_letter : seq<not_at<utf8::one<0xD7, 0xF7>>, utf8::range<0xC0, 0x24F>> {};
struct word : seq<sor<alnum, one<'_'>>, star<sor<alnum, one<'_', '\''>, accented_letter>>> {};
struct quoted_text : seq<one<'"'>, star<not_one<'"', '$'>>, one<'"'>> {};
struct token
    : sor<word, quoted_text, lone_mark, plus<sign_byte>, seq<not_at<one<'$'>>, utf8::any>> {};

struct separator
    : sor<one<',', ';'>, plus<not_at<dots>, sign_byte>, seq<not_at<range<0, 127>>, utf8::any>> {};
struct joiner : seq<star<blank>, opt<separator, star<blank>>> {};
struct repeats : seq<at<joiner, dots>, joiner, dots> {};
struct hole : seq<one<'$'>, not_at<one<'$'>>, embedded<hole_name>, opt<repeats>> {};

struct quote_opener : seq<one<'"'>, at<one<'$'>, plus<not_one<'"', '$', ' ', '.'>>, one<'"'>>> {};
struct quoted_hole : seq<quote_opener, hole, one<'"'>, opt<repeats>> {};

struct whole_template : seq<star<sor<space_run, quoted_hole, hole, token>>, eof> {};

} // namespace codb::grammar::templates
