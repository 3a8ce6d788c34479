#pragma once

#include "grammar/lexical/tokens.hpp"

// What makes an item a *formula*, which is read as LaTeX, and what may stand around its terms.
//
//   side           = { formula_opener } term [ "." | "," ] [ formula_closer+ [ "." | "," ] ]
//   formula_opener = "$" | "$$" | "\(" | "\[" | "{\displaystyle" | "\begin" ( "{" ... "}" )+
//   formula_closer = "$" | "$$" | "\)" | "\]" | "}" | "\end{" ... "}"
//   row_end        = "\\"                         it ends an item
//   latex_marker   = "\lambda" | font "{" | "\begin{" | "\equiv" | "\)" | "\]" | ...
namespace codb::grammar {

struct inside_delimiters {}; // a question: a formula_opener has not been closed

/// The rest of a lambda's head. With it `\equiv x. x` is a lambda that binds `equiv`, and not
/// LaTeX.
struct binds_names : seq<gap, star<token<name>>, sor<dot, thin_arrow, fat_arrow>> {};
/// Commands that are never taken for a lambda: `\lambda x` does not bind a variable `lambda`.
struct latex_only
    : sor<command<"lambda">,
          seq<sor<font, command<"begin", "overline", "underline">>, star<blank>, one<'{'>>,
          seq<command<"displaystyle", "textstyle", "equiv", "triangleq", "coloneqq">,
              not_at<binds_names>>> {};
/// An item that cannot be read as plain text, and has one of these, is read again as a formula.
struct latex_marker
    : sor<latex_only, text<"\\)", "\\]">, seq<command<"right">, star<blank>, one<')'>>> {};

struct dollars : rep_min_max<1, 2, one<'$'>> {};
struct braced_text : seq<one<'{'>, star<not_one<'}', '\n'>>, one<'}'>> {};
struct formula_opener
    : sor<dollars, text<"\\(", "\\[">, seq<one<'{'>, command<"displaystyle", "textstyle">>,
          seq<one<'{'>, at<command<"begin">>>, seq<command<"begin">, plus<braced_text>>> {};
struct formula_closer : sor<dollars, text<"\\)", "\\]", "}">, seq<command<"end">, braced_text>> {};

struct formula_start : star<when<latex>, token<formula_opener>> {};
struct punctuation : opt<when<latex>, unless<at_new_item>, sor<dot, comma>> {};
struct formula_end
    : seq<punctuation, opt<plus<when<inside_delimiters>, token<formula_closer>>, punctuation>> {};
struct row_end : seq<when<latex>, symbol<"\\\\">, formula_end> {};

} // namespace codb::grammar
