#pragma once

#include "grammar/lexical/names.hpp"

// The higher-order part of the ARI format, which the competitions in rewriting share:
//
//   (format higher-order)  (sort o)  (fun mu (-> (-> o o) o))
//   (rule (mu (lambda ((x o)) (Z x))) (Z (mu Z)))
//
//   system      = { meta_info } "(" "format" "higher-order" ")" { meta_info | declaration }
//   declaration = "(" ( "sort" name | "fun" name type | "rule" term term ) ")"
//   type        = name | "(" "->" type+ ")"
//   term        = name | "(" "lambda" "(" binder+ ")" term ")" | "(" term+ ")"
//   binder      = name | "(" name type ")"
//   meta_info   = "(" "meta-info" { "(" name { string | name } ")" } ")"
//   name        = "|" ... "|" | letter+
//
// A comment runs from ";" to the end of its line. The rules for terms are flat: see
// lexical/rules.hpp.
namespace codb::grammar::ari {

// Questions.
struct in_brackets {};
struct may_close {};  ///< the innermost bracket has all that it needs
struct must_close {}; ///< it is a lambda's, and has its body

struct gap
    : star<sor<space, one<'\x1A'>, wide_blank, invisible, seq<one<';'>, star<not_one<'\n'>>>>> {};
template <class Rule> struct token : seq<Rule, gap> {};
struct open_round : token<one<'('>> {};
struct close_round : token<one<')'>> {};

struct letter : seq<not_at<sor<space, one<'(', ')', ';', '|', '\x1A'>, wide_blank, invisible>>,
                    sor<utf8::any, any>> {};
struct name : sor<seq<one<'|'>, until<one<'|'>>>, plus<letter>> {};
template <spelling word> struct keyword : token<seq<text<word>, not_at<letter>>> {};

struct type;
struct inner_type : nested<type> {};
struct sort : name {};
struct type_start : success {};
struct arrow : keyword<"->"> {};
struct type : seq<at<sor<name, one<'('>>>, type_start,
                  sor<token<sort>, seq<open_round, need<arrow>, need<inner_type>, star<inner_type>,
                                       need<close_round>>>> {};

struct use : name {};
struct binder : name {};
struct typed_binder : seq<open_round, need<token<binder>>, need<inner_type>, need<close_round>> {};
struct untyped_binder : name {};
struct any_binder : sor<typed_binder, token<untyped_binder>> {};
struct lambda_start : seq<open_round, keyword<"lambda">, open_round> {};
struct lambda : seq<lambda_start, need<any_binder>, star<any_binder>, need<close_round>> {};
struct opener : one<'('> {};
struct closer : one<')'> {};
struct operand : sor<token<use>, lambda, token<opener>> {};
struct phrase : if_then_else<when<must_close>, need<token<closer>>,
                             sor<seq<when<may_close>, token<closer>>, need<operand>>> {};
struct term_start : success {};
struct term : seq<term_start, phrase, star<when<in_brackets>, phrase>> {};

struct declared : name {};
struct sort_declaration : seq<keyword<"sort">, need<token<sort>>> {};
struct function : seq<keyword<"fun">, need<token<declared>>, need<inner_type>> {};
struct rule : seq<keyword<"rule">, term, term> {};
struct declaration_body : sor<sort_declaration, function, rule> {};
struct declaration : seq<open_round, need<declaration_body>, need<close_round>> {};

struct meta_info : seq<open_round, keyword<"meta-info">,
                       star<open_round, token<name>,
                            star<token<sor<seq<one<'"'>, until<one<'"'>>>, name>>>, close_round>,
                       close_round> {};
struct format_start : seq<open_round, keyword<"format">> {};
struct higher_order : keyword<"higher-order"> {};
struct opening : seq<gap, star<meta_info>, format_start> {};
struct system_end : eof {};
struct system : seq<need<opening>, need<higher_order>, need<close_round>,
                    star<sor<meta_info, declaration>>, need<system_end>> {};

} // namespace codb::grammar::ari
