#pragma once

#include "grammar/lexical/tokens.hpp"

// Arithmetic in a rule: `(m + 1) * n`, `s ++ "!"`.
//
//   expression = operand { infix operand }
//   operand    = quoted | [ "-" ] digit+ | name | "-" operand | "(" expression ")"
//   infix      = "++" | "+" | "-" | "*" | "/" | "%"
//   relation   = "==" | "!=" | "<=" | ">=" | "<" | ">"
//
// The reader knows the operators' precedence. The rules are flat: see lexical/rules.hpp.
namespace codb::grammar::arithmetic {

// Questions.
struct awaits_operand {};
struct in_brackets {};

struct literal : sor<quoted, negative_number> {};
struct number_or_metavariable : name {};
struct opener : one<'('> {};
struct closer : one<')'> {};
struct negation : seq<one<'-'>, not_at<digit>> {};
struct infix : seq<not_at<text<"->">>, text<"++", "+", "-", "*", "/", "%">> {};
struct ordering : text<"<=", ">=", "<", ">"> {};
struct relation : sor<text<"==", "!=", "≠">, ordering> {};

struct operand : token<sor<literal, number_or_metavariable, opener, negation>> {};
/// After an operand a hyphen is an operator, so `n-1` is a subtraction.
struct phrase : if_then_else<when<awaits_operand>, need<operand>,
                             token<sor<infix, seq<when<in_brackets>, closer>>>> {};

struct expression_end : unless<in_brackets> {};
struct expression : seq<plus<phrase>, need<expression_end>> {};

/// Looks ahead for an expression that is more than a lone datum or metavariable.
struct has_operator : at<star<open_round>,
                         sor<negation, seq<token<sor<literal, name>>, star<close_round>, infix>>> {
};

} // namespace codb::grammar::arithmetic
