#pragma once

#include "grammar/lexical/names.hpp"

// The files of Elsa, a checker of reductions that courses use:
//
//   let twice = \f x -> f (f x)
//   eval unfold :  twice g  =d> (\f x -> f (f x)) g  =b> \x -> g (g x)
//
//   file      = { "let" name "=" term | ( "eval" | "conf" ) name ":" term { step_sign term } }
//   term      = { "\" { name } "->" } ( name | "(" term ")" )+
//   step_sign = "=" forward [ ":" ( "s" | "w" | "h" ) ] ">" | "<" backward "="
//   forward   = backward | "a" | "d" | "~"
//   backward  = "n*" | "p*" | "b" | "e" | "n" | "p" | "*"
//
// Layout means nothing. The rules for terms are flat: see lexical/rules.hpp.
namespace codb::grammar::elsa {

// Questions.
struct has_term {}; ///< the innermost bracket or lambda has a term already
struct in_brackets {};

struct line_comment : seq<text<"--">, star<not_one<'\n'>>> {};
/// Block comments do not nest.
struct block_comment : seq<text<"{-">, until<text<"-}">>> {};
struct white : sor<space, one<'\x1A'>, wide_blank, invisible> {};
struct gap : star<sor<white, line_comment, block_comment>> {};
template <class Rule> struct token : seq<Rule, gap> {};

struct first_letter : sor<alpha, greek_lambda, wide_letter> {};
struct letter : sor<first_letter, digit, one<'_', '#', '\''>> {};
template <spelling... words> struct word : seq<text<words...>, not_at<letter>> {};
struct keyword : word<"let", "eval", "conf"> {};
struct name : seq<not_at<keyword>, first_letter, star<letter>> {};

// Terms. A lambda that is an argument needs brackets.

struct use : name {};
struct binder : name {};
struct arrow : token<text<"->">> {};
struct lambda : seq<unless<has_term>, token<one<'\\'>>, star<token<binder>>, need<arrow>> {};
struct opener : one<'('> {};
struct closer : one<')'> {};
struct operand : sor<token<use>, token<opener>, lambda> {};
struct phrase
    : if_then_else<when<has_term>, sor<operand, seq<when<in_brackets>, need<token<closer>>>>,
                   need<operand>> {};
struct term_start : success {};
struct term : seq<term_start, plus<phrase>> {};

// Steps.

struct forward_operator : text<"n*", "p*", "a", "b", "d", "e", "n", "p", "*", "~"> {};
struct backward_operator : text<"n*", "p*", "b", "e", "n", "p", "*"> {};
struct ending : one<'s', 'w', 'h'> {};
struct step_sign : sor<all_or_none<one<'='>, forward_operator, opt<one<':'>, ending>, one<'>'>>,
                       all_or_none<one<'<'>, backward_operator, one<'='>>> {};
struct step : seq<token<step_sign>, term> {};

// Items.

struct defined_name : name {};
struct equals : token<one<'='>> {};
struct definition_end : at<sor<keyword, eof>> {};
struct definition
    : seq<token<word<"let">>, need<token<defined_name>>, need<equals>, term, need<definition_end>> {
};

struct chain_word : word<"eval", "conf"> {};
struct chain_name : name {};
struct colon : token<one<':'>> {};
struct chain_end : definition_end {};
struct chain : seq<token<chain_word>, need<token<chain_name>>, need<colon>, term, star<step>,
                   need<chain_end>> {};

struct any_item : sor<definition, chain> {};
struct item : need<any_item> {};

/// Passes over a faulty item, from its start.
struct any_token : sor<plus<letter>, seq<text<"{-">, star<any>>, any> {};
struct faulty_item : seq<token<any_token>, star<not_at<keyword>, token<any_token>>> {};

// Whether a file is Elsa's: it has an `eval name :` that codb's own language could not read. There
// `eval t : T = ...` is a definition, `\eval t : T. ...` a lambda, and there are more kinds of
// comment.

struct foreign_comment : sor<seq<text<"#", "//", "%">, star<not_one<'\n'>>>,
                             seq<text<"/*">, until<sor<text<"*/">, eof>>>,
                             seq<text<"(*">, until<sor<text<"*)">, eof>>>> {};
struct like_step_sign
    : sor<seq<one<'='>, rep_min_max<1, 4, not_one<' ', '\n', '>', '=', '\\', '('>>, one<'>'>>,
          seq<one<'<'>, rep_min_max<1, 2, sor<alpha, one<'*'>>>, one<'='>>> {};
struct after_type : sor<one<'=', '.', ','>, text<"≔", "≜", "≝", "≡", "⇒", "↦">> {};
struct chain_head : seq<token<chain_word>, token<name>, colon> {};
struct evident_chain
    : seq<chain_head,
          until<sor<like_step_sign, keyword, eof>, not_at<after_type>, token<any_token>>> {};
struct passed_over : sor<white, line_comment, block_comment, foreign_comment,
                         seq<sor<one<'\\'>, greek_lambda, word<"fun", "lambda">>, gap,
                             star<not_at<one<'\n'>>, name, star<blank>>>,
                         any_token> {};
struct elsa_text : until<evident_chain, passed_over> {};

} // namespace codb::grammar::elsa
