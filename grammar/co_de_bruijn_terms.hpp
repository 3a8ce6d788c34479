#pragma once

#include "grammar/lexical/tokens.hpp"

// The form `codb`, which shows a term's nodes: `[1] \1 (LR * *)` in the lambda calculus, and
// `app([10] *, [01] \1. *)` in a described syntax.
//
//   term     = [ thinning ] node
//   node     = "*"                                   the only variable in scope
//            | "\" bit node                          1 if the body uses its variable
//            | "(" cover node node ")"
//            | constructor [ "(" [ argument { "," argument } ] ")" ]
//            | "@(" [ thinning ] "*" ( "," argument )+ ")"      a variable with a spine
//            | datum
//            | "{" node "}"                          a redex, as a trace marks it
//   argument = [ thinning ] [ "\" bit+ "." ] node
//   thinning = "[" { bit } "]"
//   cover    = "-" | ( "L" | "R" | "B" )+
//   datum    = quoted | [ "-" ] digit+
//
// The rules are flat: see lexical/rules.hpp.
namespace codb::grammar::co_de_bruijn {

enum class awaited : std::uint8_t { term, close_round, close_curly, comma_or_close, nothing };
template <awaited> struct awaits {}; // a question

struct lambda_sign : token<sor<greek_lambda, command<"lambda">, one<'\\'>>> {};

/// `[101]`. It is left out where there are no variables.
struct thinning_digits : name {};
struct written_thinning : seq<open_square, opt<token<thinning_digits>>, need<close_square>> {};
template <class Rule> struct thinning : seq<opt<written_thinning>, Rule> {};

struct only_variable : one<'*'> {};
struct redex_mark : curly {};

struct usage : seq<one<'0', '1'>, not_at<next_letter>> {};
struct abstraction : seq<lambda_sign, need<token<usage>>> {};
struct cover : sor<one<'-'>, name> {};
struct application : seq<open_round, need<token<cover>>> {};

/// `[01] \10. body`. Data has no thinning, and only an abstraction has the dot.
struct argument_start : success {};
struct argument_thinning : written_thinning {};
struct usages : name {};
struct argument_head : seq<argument_start, opt<argument_thinning>,
                           opt<all_or_none<lambda_sign, token<usages>, dot>>> {};

/// `@([10] *, [01] argument)`.
struct spine_head : success {};
struct head_star : symbol<"*"> {};
struct spine : seq<symbol<"@">, need<open_round>, thinning<spine_head>, need<head_star>,
                   need<comma>, argument_head> {};

struct datum : sor<quoted, negative_number, seq<plus<digit>, not_at<next_letter>>> {};
struct constructor : name {};
struct arguments_start : open_round {};
struct constant : success {};
struct construction
    : seq<token<constructor>, sor<seq<all_or_none<open_round, close_round>, constant>,
                                  seq<arguments_start, argument_head>, constant>> {};
/// An HRS or ARI file may call a constructor `*` or `0`. The bracket in `*(` or `0(` tells it from
/// a variable or a number.
struct sign_constructor : seq<at<sor<one<'*', '@', '-'>, digit>>, unless<lambda_calculus>,
                              at<name, one<'('>>, construction> {};

struct node_start : success {};
struct node : seq<node_start, sor<sign_constructor, token<only_variable>, spine, token<redex_mark>,
                                  if_then_else<when<lambda_calculus>, sor<abstraction, application>,
                                               sor<token<datum>, construction>>>> {};

template <awaited what, char bracket>
struct closer : seq<when<awaits<what>>, token<one<bracket>>> {};
struct next_argument : seq<when<awaits<awaited::comma_or_close>>, comma> {};
struct phrase : sor<seq<when<awaits<awaited::term>>, need<node>>, closer<awaited::close_round, ')'>,
                    closer<awaited::close_curly, '}'>, closer<awaited::comma_or_close, ')'>,
                    seq<next_argument, argument_head>> {};

struct root : success {};
struct term_end : when<awaits<awaited::nothing>> {};
struct term : seq<thinning<root>, plus<phrase>, need<term_end>> {};

} // namespace codb::grammar::co_de_bruijn
