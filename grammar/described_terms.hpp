#pragma once

#include "grammar/descriptions/arithmetic.hpp"

// Terms of a described syntax: `lam(x. app(x, m[x]))`.
//
//   term      = name "(" [ arguments ] ")"      a constructor
//             | name "[" [ arguments ] "]"      a variable with a spine
//             | name                            a variable, a definition, a constant or a number
//             | quoted | "-" digit+
//             | "(" term ")" | "{" term "}"
//             | expression                      data in a rule: descriptions/arithmetic.hpp
//   arguments = argument { "," argument }
//   argument  = [ name+ "." ] term
//
// The rules are flat: see lexical/rules.hpp.
namespace codb::grammar::described {

// Questions.
struct awaits_term {};
struct term_goes_on {}; ///< the layout does not end the item here
struct in_arguments {};
struct all_closed {};
struct at_closer {};       ///< of the innermost bracket
struct at_data_in_rule {}; ///< a number or a string is awaited, and this term is in a rule

// Embedded languages.
struct calculation {};
/// A fast path: any run of phrases that are spelt as codb prints them, within a line. It may be
/// empty.
struct common_phrases {};

struct group_start : sor<one<'('>, curly> {};
struct datum : sor<quoted, negative_number> {};

template <char bracket> struct arguments_start : one<bracket> {};
template <char bracket> struct no_arguments : success {};
template <char opener, char closer>
struct arguments : seq<at<one<opener>>, when<term_goes_on>,
                       sor<seq<token<one<opener>>, token<one<closer>>, no_arguments<opener>>,
                           seq<token<arguments_start<opener>>, argument_head>>> {};
/// A variable, a definition, a constant or a number.
struct lone_word : success {};

struct operand : sor<seq<when<at_data_in_rule>, arithmetic::has_operator, embedded<calculation>>,
                     seq<operand_word, sor<arguments<'(', ')'>, arguments<'[', ']'>, lone_word>>,
                     token<group_start>, token<datum>> {};

struct closer : seq<when<at_closer>, any> {};
struct next_argument : seq<when<in_arguments>, comma> {};
struct phrase : if_then_else<when<awaits_term>, need<operand>,
                             sor<token<closer>, seq<next_argument, argument_head>>> {};

struct term_end : when<all_closed> {};
struct term
    : seq<embedded<common_phrases>, star<phrase, embedded<common_phrases>>, need<term_end>> {};

} // namespace codb::grammar::described
