#pragma once

#include "grammar/lexical/tokens.hpp"

// Types on binders. They are only passed over, so this need only find where one ends.
//
//   qualified_type = type { "." type }             with no gap after the dot
//   type           = simple_type { "->" simple_type }
//   simple_type    = ( quantifier | type_atom | "*" | "+" )+
//   quantifier     = ( "∀" | "forall" ) name+ ( "." | "," )
//   type_atom      = name | "(" inside ")" | "[" inside "]" | "{" inside "}" | "<" inside ">"
//   inside         = { type_atom | "*" | "+" | "->" | "=>" | "," | "." | ":" }
namespace codb::grammar {

struct term_goes_on {}; // a question: the layout does not end the item here

struct lambda_word : seq<soft_keyword<"fun", "lambda">, not_at<defines>> {};

/// `:`, Haskell's `::`, or LaTeX's `{:}`.
struct type_colon : sor<symbol<"::">, colon, seq<when<latex>, symbol<"{:}">>> {};

struct type_name : seq<unreserved, not_at<lambda_word>, token<name>> {};
struct type_operator : sor<symbol<"*", "+">, latex_symbol<"times", "otimes", "multimap">> {};
struct quantifier : seq<sor<symbol<"∀">, keyword<"forall">, latex_symbol<"forall">>,
                        plus<type_name>, sor<dot, comma>> {};

struct type_in_brackets;
template <spelling opener, spelling closer>
struct type_bracket : seq<symbol<opener>, nested<type_in_brackets>, symbol<closer>> {};
struct type_atom : sor<type_name, type_bracket<"(", ")">, type_bracket<"[", "]">,
                       type_bracket<"{", "}">, type_bracket<"<", ">">> {};
struct type_in_brackets
    : star<sor<type_atom, type_operator, thin_arrow, fat_arrow, comma, dot, colon>> {};

struct simple_type : plus<when<term_goes_on>, sor<quantifier, type_atom, type_operator>> {};
struct type : list<simple_type, thin_arrow> {};
/// `Nat.t`, where a dot cannot be the end of the binders.
struct qualified_type : list<type, seq<one<'.'>, at<alpha>>> {};

} // namespace codb::grammar
