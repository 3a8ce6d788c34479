#pragma once

#include "grammar/descriptions/arithmetic.hpp"
#include "grammar/descriptions/notations.hpp"

// A description: sorts with their constructors, rewrite rules, judgements with their inference
// rules, properties, imports and a strategy.
//
//   description = { ";" } ( declaration { ";" } )+
//   declaration = "sort" name [ ( "=" | "+=" ) [ "|" ] constructor { "|" constructor } ]
//               | "rule" name ":" term "~>" term [ "if" condition { "and" condition } ]
//               | "judgement" constructor
//               | "infer" name ":" term [ "if" premises ]
//               | "property" name ":" premises [ "if" premises ]
//               | "import" quoted
//               | "strategy" name
//   constructor = name [ "(" [ fields ] ")" ]
//   condition   = ( term | expression ) relation ( term | expression )
//
// Terms are in described_terms.hpp and fields in kinds.hpp. Layout means nothing, and no word is
// reserved: a declaration ends where the next one is seen to start.
namespace codb::grammar::descriptions {

// Embedded languages.
struct fields {};
struct left_side {};
struct right_side {};
struct first_compared {};
struct second_compared {};
struct conclusion_and_premises {};
struct claim {};

struct outside_brackets {}; // a question

/// `sort tm`, `rule beta`. No term has two names in a row, so `sort` and `rule` can be names too.
struct sort_or_rule_start : seq<keyword<"sort", "rule">, name> {};
struct import_path : quoted {};
struct import_declaration : seq<keyword<"import">, token<import_path>> {};
struct property_start : seq<keyword<"property">, token<name>, colon> {};
/// The words that may follow a term. In `a ~> infer rule b: ...`, they show that `infer` is a
/// constant and starts no declaration.
struct after_term
    : sor<keyword<"sort", "rule", "import", "strategy", "judgement", "infer", "if", "and">,
          property_start, notations::opening> {};
struct strategy_name : seq<not_at<after_term>, name> {};
/// `word name`. If the name is one of the words above, `Next` must follow to settle it.
template <spelling word, class Next>
struct declaration_named
    : seq<keyword<word>, sor<seq<not_at<after_term>, name>, seq<token<name>, Next>>> {};
struct judgement_start : declaration_named<"judgement", open_round> {};
struct inference_start : declaration_named<"infer", colon> {};
struct strategy_declaration : seq<keyword<"strategy">, token<strategy_name>> {};

struct declaration_start
    : at<sor<sort_or_rule_start, import_declaration, strategy_declaration, judgement_start,
             inference_start, property_start, notations::opening>> {};
struct declaration_end : seq<star<semicolon>, sor<eof, declaration_start>> {};

struct constructor_name : name {};
struct fields_end : close_round {};
struct constructor
    : seq<not_at<declaration_start>, token<constructor_name>,
          opt<open_round, sor<close_round, seq<embedded<fields>, need<fields_end>>>>> {};
struct sort_name : name {};
struct constructors_end : declaration_end {};
struct empty_sort_end : declaration_end {};
struct extends : symbol<"+="> {};
struct sort_declaration
    : seq<keyword<"sort">, token<sort_name>,
          if_then_else<sor<defines, extends>,
                       seq<opt<bar>, list<need<constructor>, bar>, need<constructors_end>>,
                       need<empty_sort_end>>> {};

struct rule_name : name {};
struct rule_colon : colon {};
struct rewrites : symbol<"~>"> {};
struct relation : arithmetic::relation {};
struct condition : seq<embedded<first_compared>, need<token<relation>>, embedded<second_compared>> {
};
struct conditions_end : declaration_end {};
struct rule_end : declaration_end {};
struct rule_declaration
    : seq<keyword<"rule">, token<rule_name>, need<rule_colon>, embedded<left_side>, need<rewrites>,
          embedded<right_side>,
          if_then_else<keyword<"if">, seq<list<condition, keyword<"and">>, need<conditions_end>>,
                       need<rule_end>>> {};

struct judgement_end : declaration_end {};
struct judgement_declaration : seq<keyword<"judgement">, need<constructor>, need<judgement_end>> {};

struct inference_name : name {};
struct inference_colon : colon {};
struct inference_declaration : seq<keyword<"infer">, token<inference_name>, need<inference_colon>,
                                   embedded<conclusion_and_premises>> {};

struct property_name : name {};
struct property_declaration
    : seq<keyword<"property">, token<property_name>, colon, embedded<claim>> {};

// The outline: a first pass that only finds the declarations, so that they may come in any order.

template <spelling word> struct found : success {};
template <spelling word> struct name_after : name {};
template <spelling word>
struct heading : all_or_none<found<word>, keyword<word>, token<name_after<word>>> {};
struct opener : one<'(', '['> {};
struct closer : one<')', ']'> {};
/// A name after one of these signs starts no declaration, whatever it is.
struct sign_and_operand
    : seq<sor<rewrites, step_arrow, token<relation>, token<arithmetic::infix>>, token<name>> {};
struct notation_heading : notations::passed_over {};
struct any_heading
    : sor<all_or_none<found<"notation">, notation_heading>, heading<"sort">, heading<"rule">,
          seq<at<judgement_start>, heading<"judgement">>,
          seq<at<inference_start>, heading<"infer">>, seq<at<property_start>, heading<"property">>,
          seq<sor<import_declaration, strategy_declaration>, need<declaration_end>>> {};
struct outline : seq<star<semicolon>, need<declaration_start>,
                     star<sor<seq<when<outside_brackets>, sor<any_heading, sign_and_operand>>,
                              token<sor<opener, closer, any_token>>>>> {};

} // namespace codb::grammar::descriptions
