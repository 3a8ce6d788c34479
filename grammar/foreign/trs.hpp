#pragma once

#include "grammar/foreign/hrs.hpp"

// The format for first-order rewrite systems that the Termination Problem Database and the
// Confluence Competition had before ARI:
//
//   (VAR x y)  (RULES +(0, y) -> y  +(s(x), y) -> s(+(x, y)))
//
//   system  = { "(" section ")" }
//   section = "VAR" { name }
//           | "SIG" { "(" name ( arity | { name } "->" name ) ")" }
//           | "RULES" { term "->" term [ "," ] }
//           | "STRATEGY" "FULL"
//           | ( "COMMENT" | "from" ) ...
//   term    = name [ "(" [ term { "," term } ] ")" ]
//
// The starts of other sections, of conditions and of relative rules are matched only so that the
// reader can refuse them by name. The rules for terms are flat: see lexical/rules.hpp.
namespace codb::grammar::trs {

// Questions.
struct wants_operand {}; ///< at the start of a term, or after a bracket or a comma in it
struct in_brackets {};

using hrs::gap;
using hrs::sign;
using hrs::token;

/// A single bar is no letter, since it starts a rule's conditions even with no space around it.
struct letter : sor<text<"||">, seq<not_at<sor<space, one<'(', ')', '"', ',', '|', '\x1A'>,
                                               text<"->">, wide_blank, invisible>>,
                                    sor<utf8::any, any>>> {};
struct name : plus<letter> {};
template <spelling word> struct keyword : token<seq<text<word>, not_at<letter>>> {};

struct arrow : sign<"->"> {};
struct close_round : sign<")"> {};
struct names_end : close_round {};

struct variable : name {};
struct variables : seq<keyword<"VAR">, star<token<variable>>, need<names_end>> {};

struct declared : name {};
struct arity : seq<plus<digit>, at<gap, one<')'>>> {};
struct sort : name {};
struct sorts_arrow : arrow {};
struct sorts : seq<star<token<sort>>, need<sorts_arrow>, need<token<sort>>> {};
struct function
    : seq<sign<"(">, need<token<declared>>, sor<token<arity>, sorts>, need<close_round>> {};
struct signature_end : close_round {};
struct signature : seq<keyword<"SIG">, star<function>, need<signature_end>> {};

struct use : name {};
struct no_arguments : seq<sign<"(">, one<')'>> {};
struct opener : one<'('> {};
struct next_argument : one<','> {};
struct closer : one<')'> {};
struct operand : seq<token<use>, opt<token<sor<no_arguments, opener>>>> {};
struct argument_end : token<sor<next_argument, closer>> {};
struct phrase : if_then_else<when<wants_operand>, need<operand>, need<argument_end>> {};
struct term : seq<need<operand>, star<when<in_brackets>, phrase>> {};

struct relative_arrow : text<"->="> {};
struct conditions_start : seq<not_at<letter>, one<'|'>> {};
struct rule : seq<at<letter>, term, opt<relative_arrow>, need<arrow>, term, opt<conditions_start>> {
};
struct rules_end : close_round {};
struct rules : seq<keyword<"RULES">, star<rule, opt<sign<",">>>, need<rules_end>> {};

/// Any section ends a comment, so that none is taken for a part of it.
struct remark : hrs::remark_before<at<sor<eof, one<'('>>>> {};
/// The database's early files cite their source as `(from ...)`.
struct comment_start : sor<keyword<"COMMENT">, keyword<"from">> {};
struct comment : seq<comment_start, need<remark>> {};

struct full_strategy : seq<keyword<"STRATEGY">, keyword<"FULL">, close_round> {};
struct other_section : name {};
struct section_body : sor<variables, signature, rules, comment, full_strategy, other_section> {};
struct section : seq<sign<"(">, need<section_body>> {};
struct system_end : eof {};
struct system : seq<gap, star<section>, need<system_end>> {};

/// A text that has the same sections, but is in the HRS format: it gives its names types.
struct typed_section
    : seq<sign<"(">,
          sor<hrs::keyword<"FUN">, seq<hrs::keyword<"VAR">, token<hrs::name>, one<':'>>>> {};
struct typed_system
    : seq<gap, until<typed_section,
                     sor<seq<sign<"(">, comment_start, opt<remark>>, until<close_round>>>> {};

} // namespace codb::grammar::trs
