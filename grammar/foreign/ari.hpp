#pragma once

#include "grammar/lexical/names.hpp"

// The ARI format, which the competitions in rewriting share, for plain rewrite systems:
//
//   (format higher-order)  (sort o)  (fun mu (-> (-> o o) o))
//   (rule (mu (lambda ((x o)) (Z x))) (Z (mu Z)))
//
//   system      = { meta_info } "(" "format" format ")" { meta_info | declaration }
//   format      = "TRS" | "MSTRS" | "higher-order"
//   declaration = "(" ( "sort" name | "fun" name ( arity | type ) | "rule" term term ) ")"
//   type        = name | "(" "->" type+ ")"
//   term        = name | "(" "lambda" "(" binder+ ")" term ")" | "(" term+ ")"
//   binder      = name | "(" name type ")"
//   meta_info   = "(" "meta-info" { "(" name { string | name } ")" } ")"
//   name        = "|" ... "|" | letter+
//
// A TRS has arities and no sorts, and only a higher-order system has lambdas. Other formats, and
// attributes such as `:cost`, are matched only so that the reader can refuse them by name.
//
// A comment runs from ";" to the end of its line. The rules for terms are flat: see
// lexical/rules.hpp.
namespace codb::grammar::ari {

// Questions.
struct has_sorts {};
struct has_lambdas {};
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
struct lambda_start : seq<when<has_lambdas>, open_round, keyword<"lambda">, open_round> {};
struct lambda : seq<lambda_start, need<any_binder>, star<any_binder>, need<close_round>> {};
struct opener : one<'('> {};
struct closer : one<')'> {};
struct operand : sor<token<use>, lambda, token<opener>> {};
struct phrase : if_then_else<when<must_close>, need<token<closer>>,
                             sor<seq<when<may_close>, token<closer>>, need<operand>>> {};
struct term_start : success {};
struct term : seq<term_start, phrase, star<when<in_brackets>, phrase>> {};

struct declared : name {};
struct sort_declaration : seq<when<has_sorts>, keyword<"sort">, need<token<sort>>> {};
struct arity : seq<plus<digit>, not_at<letter>> {};
struct function_type : seq<need<inner_type>> {};
struct function : seq<keyword<"fun">, need<token<declared>>,
                      if_then_else<when<has_sorts>, function_type, need<token<arity>>>> {};
struct rule : seq<keyword<"rule">, term, term> {};
struct declaration_body : sor<sort_declaration, function, rule> {};
struct attribute : seq<one<':'>, plus<letter>> {};
struct declaration : seq<open_round, need<declaration_body>, opt<attribute>, need<close_round>> {};

struct meta_info : seq<open_round, keyword<"meta-info">,
                       star<open_round, token<name>,
                            star<token<sor<seq<one<'"'>, until<one<'"'>>>, name>>>, close_round>,
                       close_round> {};
struct format_start : seq<open_round, keyword<"format">> {};
struct format : name {};
struct opening : seq<gap, star<meta_info>, format_start> {};
struct system_end : eof {};
struct system : seq<need<opening>, need<token<format>>, opt<attribute>, need<close_round>,
                    star<sor<meta_info, declaration>>, need<system_end>> {};

} // namespace codb::grammar::ari
