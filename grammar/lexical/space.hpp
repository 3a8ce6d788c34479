#pragma once

#include "grammar/lexical/names.hpp"

// The *gap*: what may stand between two tokens. Line ends have already been made '\n'.
//
//   gap             = { white | line_end [ fence ] | comment | thin_space | formula_space }
//   comment         = ( "--" | "#" ) rest_of_line | "{-" ... "-}" | foreign_comment
//   foreign_comment = ( "//" | "%" ) rest_of_line | "/*" ... "*/" | "(*" ... "*)"
//                   | ";" rest_of_line | "#|" ... "|#"       these two only in a Scheme file
//   fence           = ( "```" | "~~~" ) [ fence_info ]       a whole line of Markdown
//   thin_space      = "\," | "\;" | "\:" | "\!"
//   formula_space   = "~" | "&" | "\quad" | "\left" | ...    only in a formula
//
// Foreign comments and fences are for the lambda calculus only. All block comments nest but "/*".
namespace codb::grammar {

// Questions.
struct scheme {};           ///< the file's name ends in .scm or .rkt
struct stars_are_free {};   ///< `*` is no variable or name, so `(*` may open a comment
struct in_latex_item {};    ///< this line belongs to a formula
struct comment_is_over {};  ///< each opener in a block comment has been closed
struct result_may_start {}; ///< a line starts here, and the input may be stored output
struct may_be_closed {};    ///< no earlier attempt found that what opens here stays open

struct white : sor<one<' ', '\t', '\f', '\v', '\x1A'>, wide_blank, invisible> {};
struct line_end : one<'\n'> {};
/// Bytes, so that a legacy code page inside a comment does no harm.
struct rest_of_line : star<not_one<'\n'>> {};

struct indentation : star<white> {};
struct blank_line : at<line_end> {};

/// What follows a fence: `haskell`, `{.lambda}`, `lambda title="K"`.
struct fence_word : plus<sor<alnum, one<'-', '+', '_', '.', '#', '{', '}'>>> {};
struct fence_setting
    : sor<seq<one<'{'>, star<not_one<'}', '\n'>>, one<'}'>>,
          seq<fence_word, one<'='>,
              sor<fence_word, seq<one<'"'>, star<not_one<'"', '\n'>>, one<'"'>>>>> {};
struct fence_info
    : seq<sor<fence_setting, fence_word>, star<star<white>, fence_setting>, star<white>> {};
template <char sign> struct fence_of : seq<rep_min<3, one<sign>>, star<white>> {};
/// In a formula tildes are spaces, so a word after them is part of the term.
struct markdown_fence : seq<when<lambda_calculus>,
                            sor<seq<fence_of<'`'>, opt<fence_info>>,
                                seq<fence_of<'~'>, opt<unless<in_latex_item>, fence_info>>>,
                            at<line_end>> {};
struct line_start : seq<indentation, opt<sor<blank_line, markdown_fence>>> {};

template <spelling word> struct comment_opener : text<word> {};
template <spelling word> struct comment_closer : text<word> {};
struct comment_start : success {};
template <spelling opener, spelling closer>
struct block_comment
    : seq<at<text<opener>>, when<may_be_closed>, comment_start, comment_opener<opener>,
          until<when<comment_is_over>,
                sor<comment_closer<closer>, comment_opener<opener>, line_end, any>>> {};

/// Comments that earn a warning, as they were probably meant as code: `#1`, `#t`, `n % 2`, `%x. x`.
struct lone_letter : seq<alpha, not_at<letter>> {};
struct hash_code : seq<one<'#'>, sor<plus<digit>, one<'t', 'f'>>, not_at<letter>> {};
struct division : seq<text<"%", "//">, star<blank>, sor<plus<digit>, lone_letter>, star<blank>,
                      one<'\n', ')', ';', '='>> {};
struct percent_lambda : seq<one<'%'>, list<lone_letter, one<' '>>, one<'.'>> {};
struct doubtful_comment : seq<at<sor<hash_code, division, percent_lambda>>, any, rest_of_line> {};

/// What codb prints in place of a term that failed. Read back, it is an item and not a comment.
struct no_result_mark : text<"-- no result:"> {};
struct at_no_result : seq<at<no_result_mark>, when<result_may_start>> {};

/// Other languages' comments. A described syntax lacks them, since there these signs are
/// arithmetic.
struct foreign_comment
    : sor<seq<when<scheme>, sor<seq<one<';'>, rest_of_line>, block_comment<"#|", "|#">>>,
          doubtful_comment, seq<text<"//", "%">, rest_of_line>, block_comment<"/*", "*/">,
          seq<when<stars_are_free>, block_comment<"(*", "*)">>> {};
struct comment
    : sor<seq<when<lambda_calculus>, foreign_comment>,
          seq<not_at<at_no_result>, text<"--", "#">, rest_of_line>, block_comment<"{-", "-}">> {};

struct thin_space : seq<one<'\\'>, one<',', ';', ':', '!'>> {};
/// All that only changes how a formula looks.
struct formula_space
    : sor<text<"\\ ", "~", "&">, seq<not_at<font_name>, font>, seq<one<'\\'>, at<line_end>>,
          command<"quad", "qquad", "enspace", "thinspace", "left", "right", "big", "Big", "bigg",
                  "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl", "biggr", "displaystyle",
                  "textstyle", "scriptstyle", "rm", "it", "bf", "sf", "tt", "nonumber", "notag">> {
};

// Fast paths for the commonest cases. They match nothing that the general rules would not.

struct fast_name : seq<plus<alnum>, at<one<' ', '(', ')', ',', '.', '\n'>>> {};
struct fast_punctuation : one<'(', ')', ',', '.'> {};
struct fast_greek_lambda : seq<one<'\xCE'>, one<'\xBB'>> {};
/// A gap cannot start like this.
struct sure_token_start
    : sor<alnum, one<')', '.', ','>, seq<one<'('>, not_at<one<'*'>>>,
          seq<one<'\\'>, sor<alnum, one<' '>>, unless<latex>>, fast_greek_lambda> {};
struct fast_line_break : seq<one<'\n'>, at<sure_token_start>> {};
struct fast_comment : seq<not_at<no_result_mark>, text<"--">, rest_of_line> {};
struct fast_gap : seq<opt<one<' '>>, at<sure_token_start>> {};

struct gap
    : star<not_at<sure_token_start>, sor<seq<line_end, line_start>, fast_comment, white, comment,
                                         thin_space, seq<when<in_latex_item>, formula_space>>> {};

} // namespace codb::grammar
