#pragma once

#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/rules.hpp>
#include <tao/pegtl/utf8.hpp>

// The tokens of terms and descriptions. The grammar is flat on purpose: a recursive one would use
// the native stack for each level of nesting. Line ends have already been made '\n'.
// NOLINTBEGIN(readability-identifier-naming): rules are named as PEGTL names its own
namespace codb::grammar {

using namespace tao::pegtl;

// Space.
struct invisible : utf8::one<0xAD, 0x200B, 0x200C, 0x200D, 0x200E, 0x200F, 0x2060, 0xFEFF> {};
struct wide_blank
    : sor<utf8::one<0xA0, 0x1680, 0x202F, 0x205F, 0x3000>, utf8::range<0x2000, 0x200A>> {};
struct narrow_blank : one<' ', '\f', '\v', '\x1A'> {};
struct tab_stop : one<'\t'> {};
struct line_end : one<'\n'> {};

// Comments are bytes, so that a legacy code page inside one does no harm.
struct line_comment : seq<sor<string<'-', '-'>, one<'#'>>, star<not_one<'\n'>>> {};
struct comment_open : string<'{', '-'> {};
struct comment_close : string<'-', '}'> {};
struct in_comment : sor<comment_open, comment_close, line_end, any> {};

// Symbols.
struct greek_lambda : utf8::one<0x3BB, 0x19B, 0x2C97, 0x1D6CC, 0x1D706, 0x1D740, 0x1D77A, 0x1D7B4> {
};
struct backslash : one<'\\'> {};
struct dot : one<'.'> {};
struct open_round : one<'('> {};
struct close_round : one<')'> {};
struct open_square : one<'['> {};
struct close_square : one<']'> {};
struct open_curly : one<'{'> {};
struct close_curly : one<'}'> {};
struct comma : one<','> {};
struct semicolon : one<';'> {};
struct arrow : sor<string<'-', '>'>, utf8::one<0x2192, 0x21A6>> {};
struct fat_arrow : sor<string<'=', '>'>, utf8::one<0x21D2>> {};
struct same : string<'=', '='> {};
struct differs : sor<string<'!', '='>, utf8::one<0x2260>> {};
struct defines : sor<string<':', '='>, one<'='>, utf8::one<0x2254>> {};
struct colon : one<':'> {};
struct turnstile : sor<string<'|', '-'>, utf8::one<0x22A2>> {};
struct bar : one<'|'> {};
struct rewrites : string<'~', '>'> {};
struct caret : one<'^'> {};
struct asterisk : one<'*'> {};
struct at_sign : one<'@'> {};
struct dollar : rep_min_max<1, 2, one<'$'>> {};
struct negative_number : seq<one<'-'>, plus<digit>> {};
struct minus_sign : one<'-'> {};
struct quoted
    : seq<one<'"'>, star<sor<seq<one<'\\'>, not_one<'\n'>>, not_one<'"', '\n'>>>, one<'"'>> {};

// Names. Any other character beyond ASCII passes here, and lib/read checks its Unicode category.
struct wide_symbol : sor<greek_lambda, wide_blank, invisible,
                         utf8::one<0x2192, 0x21A6, 0x21D2, 0x2260, 0x2254, 0x22A2>> {};
struct plain_letter : ranges<'a', 'z', '0', '9', 'A', 'Z', '_', '_', '\''> {};
struct not_ascii : not_at<range<0, 127>> {};
struct wide_letter : seq<not_ascii, not_at<wide_symbol>, utf8::any> {};
/// An invisible character is part of a name only between two of its letters.
struct name_letter
    : sor<plain_letter, seq<not_ascii, star<invisible>, sor<plain_letter, wide_letter>>> {};
struct latex_subscript : seq<string<'_', '{'>, plus<alnum>, one<'}'>> {};
struct name_rest : star<sor<latex_subscript, name_letter>> {};
struct plain_name : seq<plain_letter, name_rest> {};
struct wide_name : seq<wide_letter, name_rest> {};

// LaTeX.
template <char... letters> struct command : seq<one<'\\'>, string<letters...>, not_at<alpha>> {};
struct latex_lambda : command<'l', 'a', 'm', 'b', 'd', 'a'> {};
struct latex_thin_space : seq<one<'\\'>, one<',', ';', ':', '!'>> {};
/// These mean something else outside a formula.
struct formula_space : sor<string<'\\', ' '>, one<'~'>, command<'q', 'u', 'a', 'd'>,
                           command<'q', 'q', 'u', 'a', 'd'>, command<'l', 'e', 'f', 't'>,
                           command<'r', 'i', 'g', 'h', 't'>> {};
struct formula_command : seq<one<'\\'>, alpha, plus<alpha>> {};

/// `\x.` is three tokens, but so common that it is quicker to find them together.
struct plain_binder : seq<one<'\\'>, not_at<one<'l'>>, plus<plain_letter>, one<'.'>> {};

struct stray : sor<utf8::any, any> {};

/// The commonest come first, and a longer one before its prefix.
struct token : sor<plain_binder, narrow_blank, open_round, close_round, plain_name, dot,
                   seq<at<backslash>, sor<latex_lambda, latex_thin_space, backslash>>, line_end,
                   comma, open_square, close_square, semicolon, line_comment, comment_open,
                   open_curly, close_curly, tab_stop, greek_lambda, arrow, fat_arrow, same, differs,
                   defines, colon, turnstile, bar, rewrites, caret, asterisk, at_sign, dollar,
                   negative_number, minus_sign, quoted, wide_blank, invisible, wide_name, stray> {};

struct formula_token : sor<latex_lambda, formula_space, formula_command, token> {};

} // namespace codb::grammar
// NOLINTEND(readability-identifier-naming)
