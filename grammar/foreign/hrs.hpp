#pragma once

#include "grammar/lexical/names.hpp"

// The Confluence Competition's format for higher-order rewrite systems:
//
//   (FUN mu : (o -> o) -> o)  (VAR x : o  Z : o -> o)  (RULES mu (\x. Z x) -> Z(mu Z))
//
//   system  = { "(" section ")" }
//   section = ( "FUN" | "VAR" ) { name ":" type [ "," ] }
//           | "RULES" [ rule { "," rule } [ "," ] ]
//           | "COMMENT" ...
//   type    = ( name | "(" type ")" ) [ "->" type ]
//   rule    = term "->" term
//   term    = ( name | "\" name+ "." term | "(" term { "," term } ")" )+
//
// The rules for terms are flat: see lexical/rules.hpp.
namespace codb::grammar::hrs {

// Questions.
struct has_operand {}; ///< since the last bracket, comma or binder
struct in_brackets {};
struct remark_is_open {};  ///< a bracket in the comment's text has not been closed
struct may_be_balanced {}; ///< few searches for such a closer have failed, so one more is cheap

struct gap : star<sor<space, one<'\x1A'>, wide_blank, invisible>> {};
template <class Rule> struct token : seq<Rule, gap> {};
template <spelling word> struct sign : token<text<word>> {};

struct letter : seq<not_at<sor<space, one<'(', ')', '"', ',', '\\', ':', '.', '\x1A'>, text<"->">,
                               wide_blank, invisible>>,
                    sor<utf8::any, any>> {};
struct name : plus<letter> {};
template <spelling... words> struct keyword : token<seq<text<words...>, not_at<letter>>> {};

struct arrow : sign<"->"> {};
struct close_round : sign<")"> {};

struct type;
struct inner_type : nested<type> {};
struct sort : name {};
struct type_start : success {};
struct type_part : sor<token<sort>, seq<sign<"(">, need<inner_type>, need<close_round>>> {};
struct type : seq<type_start, list<need<type_part>, arrow>> {};

struct declared : name {};
struct colon : sign<":"> {};
template <spelling word>
struct declaration : seq<token<declared>, need<colon>, type, opt<sign<",">>> {};
struct declarations_end : close_round {};
template <spelling word>
struct declarations : seq<keyword<word>, star<declaration<word>>, need<declarations_end>> {};

struct use : name {};
struct binder : name {};
struct dot : sign<"."> {};
struct binders : seq<sign<"\\">, need<token<binder>>, star<token<binder>>, need<dot>> {};
struct opener : one<'('> {};
struct next_argument : one<','> {};
struct closer : one<')'> {};
struct operand : sor<token<use>, binders, token<opener>> {};
struct phrase
    : if_then_else<when<has_operand>,
                   sor<operand, seq<when<in_brackets>, token<sor<next_argument, closer>>>>,
                   need<operand>> {};
struct term_start : success {};
struct term_end : unless<in_brackets> {};
struct term : seq<term_start, plus<phrase>, need<term_end>> {};

struct rule : seq<not_at<one<')'>>, term, need<arrow>, term> {};
struct rules_end : close_round {};
struct rules : seq<keyword<"RULES">, opt<list_tail<rule, sign<",">>>, need<rules_end>> {};

struct remark_start : success {};
struct remark_opener : one<'('> {};
struct remark_closer : one<')'> {};
struct remark_balanced : success {};
/// A comment is any text. Unless its brackets match, it ends at the first `Boundary`.
template <class Boundary>
struct remark_before
    : sor<seq<when<may_be_balanced>, remark_start,
              until<unless<remark_is_open>, sor<remark_opener, remark_closer, any>>, gap, Boundary,
              remark_balanced>,
          until<seq<close_round, Boundary>>> {};
/// The sections that are not read are listed so that they are refused, not taken for comment.
struct boundary
    : at<sor<eof,
             seq<sign<"(">, keyword<"FUN", "VAR", "RULES", "COMMENT", "THEORY", "STRATEGY">>>> {};
struct remark : remark_before<boundary> {};
struct comment : seq<keyword<"COMMENT">, need<remark>> {};

struct section_body : sor<declarations<"FUN">, declarations<"VAR">, rules, comment> {};
struct section : seq<sign<"(">, need<section_body>> {};
struct system_end : eof {};
struct system : seq<gap, star<section>, need<system_end>> {};

} // namespace codb::grammar::hrs
