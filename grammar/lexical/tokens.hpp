#pragma once

#include "grammar/lexical/space.hpp"

// The tokens that the languages share. A token takes the gap after it.
//
//   keyword       = its letters, where no more of a name follows
//   defines       = "=" | ":=" | "≔" | "≜" | "≝" | "≡"
//   thin_arrow    = "->" | "→"
//   fat_arrow     = "=>" | "⇒" | "↦"
//   turnstile     = "|-" | "⊢"
//   differs       = "!=" | "≠"
//   step_arrow    = thin_arrow [ beta_mark ]
//   steps_arrow   = ( "->>" | "↠" | thin_arrow [ beta_mark ] [ "^" ] "*" ) [ beta_mark ]
//   beta_mark     = [ "_" ] ( "β" | "{β}" )
//   quoted        = '"' { "\" character | character } '"'     within one line
//   argument_head = [ name+ "." ]
//
// The layout rule: a line that is indented no further than the current item starts a new one,
// unless a bracket is open or a term is awaited. So does a line that starts like a definition.
namespace codb::grammar {

// Questions.
struct at_line_start {};                      ///< this is the first token of its line
struct at_new_item {};                        ///< by the layout rule, if nothing is open or awaited
struct named_lambda_terms {};                 ///< as against indices, levels or a described syntax
template <spelling word> struct unclaimed {}; ///< the user has not bound, declared or defined it

template <class Rule> struct token : seq<Rule, gap> {};
template <spelling... words> struct symbol : token<text<words...>> {};
template <spelling... words> struct latex_symbol : seq<when<latex>, token<command<words...>>> {};

template <spelling word, class = std::make_index_sequence<word.view().size()>> struct bare_word;
template <spelling word, std::size_t... places>
struct bare_word<word, std::index_sequence<places...>>
    : seq<seq<one<word.bytes[places]>, star<invisible>>..., not_at<sor<letter, lisp_ending>>> {};
template <spelling... words> struct keyword : token<sor<bare_word<words>...>> {};
/// A keyword only while the user has not taken it for a name.
template <spelling... words>
struct soft_keyword : token<sor<seq<bare_word<words>, when<unclaimed<words>>>...>> {};

template <spelling word>
struct reserved : sor<bare_word<word>, seq<when<latex>, braced_by<font, bare_word<word>>>> {};
struct let_word : reserved<"let"> {};
struct in_word : reserved<"in"> {};
struct unreserved : not_at<sor<let_word, in_word>> {};

struct open_round : symbol<"("> {};
struct close_round : symbol<")"> {};
struct open_square : symbol<"["> {};
struct close_square : symbol<"]"> {};
/// `{`, where it opens no comment.
struct curly : seq<one<'{'>, not_at<one<'-'>>> {};
struct close_curly : symbol<"}"> {};
struct comma : symbol<","> {};
struct semicolon : symbol<";"> {};
struct dot : symbol<"."> {};
struct colon : sor<token<seq<one<':'>, not_at<one<'='>>>>, latex_symbol<"colon">> {};
struct turnstile : sor<symbol<"|-", "⊢">, latex_symbol<"vdash">> {};
struct bar : token<seq<one<'|'>, not_at<one<'-'>>>> {};
struct thin_arrow : sor<symbol<"->", "→">, latex_symbol<"to", "rightarrow">> {};
struct fat_arrow : sor<symbol<"=>", "⇒", "↦">, latex_symbol<"mapsto", "Rightarrow">> {};
struct same : symbol<"=="> {};
/// The arrows of a chain, which may be marked as in `→β` or `\to_\beta`.
struct beta_sign : sor<text<"β", "ᵦ">, seq<when<latex>, command<"beta">>> {};
struct beta_mark
    : seq<opt<one<'_'>>, sor<seq<one<'{'>, beta_sign, one<'}'>>, seq<beta_sign, not_at<letter>>>> {
};
struct arrow_sign : sor<text<"->", "→">, seq<when<latex>, command<"to", "rightarrow">>> {};
struct star_mark : seq<when<stars_are_free>, opt<one<'^'>>, one<'*'>> {};
struct steps_arrow : token<seq<sor<text<"->>", "↠">, seq<when<latex>, command<"twoheadrightarrow">>,
                                   seq<arrow_sign, opt<beta_mark>, star_mark>>,
                               opt<beta_mark>>> {};
struct step_arrow : token<seq<arrow_sign, opt<beta_mark>>> {};
struct differs : sor<symbol<"!=", "≠">, latex_symbol<"neq", "ne">> {};
struct defines : sor<token<seq<one<'='>, not_at<one<'=', '>'>>>>, symbol<":=", "≔", "≜", "≝", "≡">,
                     latex_symbol<"equiv", "triangleq", "coloneqq", "doteq">> {};

struct negative_number : seq<one<'-'>, plus<digit>> {};
struct quoted
    : seq<one<'"'>, star<sor<seq<one<'\\'>, not_one<'\n'>>, not_one<'"', '\n'>>>, one<'"'>> {};

/// A comment that is closed is part of a gap, so any `{-` that is met as a token is not.
struct unclosed_comment : seq<text<"{-">, star<any>> {};
/// For a message to quote, and for passing over a faulty item.
struct any_token
    : sor<name, seq<at_no_result, no_result_mark, rest_of_line>, quoted, negative_number,
          unclosed_comment, text<"->>", "->", "=>", "==", "!=", ":=", "|-", "~>", "$$">,
          command<"lambda">, seq<when<latex>, any_command>, utf8::any, any> {};

/// `name =`, or `name x y =` on one line. This starts an item however far it is indented.
struct definition_start
    : sor<seq<token<name>, defines>, seq<when<named_lambda_terms>, unreserved, token<name>,
                                         plus<unless<at_line_start>, unreserved, token<name>>,
                                         unless<at_line_start>, defines>> {};

/// `let x :=`. If no `in` follows, it is Lean's `let x := a; body`.
struct let_with_colon
    : seq<token<let_word>, rep_opt<64, not_at<defines>, token<any_token>>, text<":=", "≔">> {};

/// A comment or a byte of a line that may be Scheme. Outside its comments, Scheme has none of the
/// signs of `\x. e`, `x => e` or `a == b`.
struct scheme_piece : sor<seq<one<';'>, rest_of_line>, seq<text<"#|">, until<text<"|#">>>,
                          seq<not_at<sor<one<'\\', '.', '=', '>'>, wide_sign>>, any>> {};
struct scheme_line : until<sor<eof, at<line_end>>, scheme_piece> {};
struct form_start : sor<one<'('>, name> {};

/// A name in a term. What follows shows whether it is a variable, a constructor or the `x` of
/// `x => e`. Before `=` it is none of them: it starts the next definition.
struct word : name {};
struct operand_word : seq<token<word>, not_at<defines>> {};

/// `x y.`, with which an argument in a spine or of a constructor may start.
struct argument_start : success {};
struct argument_binder : name {};
struct argument_body : success {};
struct argument_head
    : seq<argument_start, opt<all_or_none<plus<token<argument_binder>>, dot>>, argument_body> {};

} // namespace codb::grammar
