#pragma once

#include "grammar/descriptions/arithmetic.hpp"

// The premises of an inference rule, and a goal: `all x. of(x, s) => of(b[x], t) and n > 0`.
//
//   premises  = conjuncts { "or" conjuncts }
//   conjuncts = premise { "and" premise }
//   premise   = ( "all" | "∀" | "some" | "∃" ) name+ "." premise
//             | "not" premise
//             | "(" premises ")"
//             | judgement [ "=>" premise ]           a hypothesis, and what holds under it
//             | side relation side                   a condition
//             | term step_arrow term                 one step by a rewrite rule
//   judgement = term
//   side      = term | expression
//
// No word is reserved: `not` and `some` are names wherever a premise can start with such a name.
// The rules are flat: see lexical/rules.hpp.
namespace codb::grammar::premises {

// Embedded languages.
struct first_side {};
struct second_side {};

// Questions.
struct awaits_premise {};
struct goes_on {}; ///< the layout does not end a goal here
struct in_group {};
struct at_group {};      ///< this bracket holds premises, and not the side of a condition
struct is_condition {};  ///< what has just been read is no judgement, so a relation must follow
struct is_term {};       ///< and it is no arithmetic, so an arrow may follow instead
struct is_connective {}; ///< this `not` or `some` is no name

struct variable : name {};
struct universal : all_or_none<sor<keyword<"all">, symbol<"∀">>, plus<token<variable>>, dot> {};
struct witness : name {};
struct some_word : sor<keyword<"some">, symbol<"∃">> {};
struct some_head : seq<some_word, plus<token<witness>>, dot> {};
struct existential : seq<at<some_head>, when<is_connective>, some_head> {};
struct not_word : keyword<"not"> {};
struct negation : seq<at<not_word>, when<is_connective>, not_word> {};
struct group_start : seq<at<one<'('>>, when<at_group>, any> {};
struct group_end : seq<when<in_group>, one<')'>> {};

struct relation : arithmetic::relation {};
struct arrow : seq<not_at<steps_arrow>, step_arrow> {};
struct condition_rest
    : seq<sor<seq<when<is_term>, arrow>, need<token<relation>>>, embedded<second_side>> {};
struct implies : seq<when<goes_on>, symbol<"=>", "⇒">> {};
struct judgement_end : success {};
struct atom : seq<embedded<first_side>,
                  if_then_else<when<is_condition>, condition_rest, sor<implies, judgement_end>>> {};

struct conjunction : seq<when<goes_on>, keyword<"and">> {};
struct disjunction : seq<when<goes_on>, keyword<"or">> {};
struct phrase : if_then_else<when<awaits_premise>,
                             sor<universal, existential, negation, token<group_start>, atom>,
                             sor<token<group_end>, conjunction, disjunction>> {};

struct premises_end : unless<in_group> {};
struct premises : seq<plus<phrase>, need<premises_end>> {};

/// What may follow a whole premise, in a rule or in a goal.
struct sequel : sor<eof, one<';', ')'>, symbol<"=>", "⇒">, keyword<"and", "or", "if">> {};

/// Looks ahead for a literal or an operator, which only an expression can have.
struct plainly_data
    : sor<at<star<open_round>, sor<one<'"', '-'>, seq<plus<digit>, not_at<letter>>>>,
          arithmetic::has_operator> {};
/// Looks ahead for a condition on data, which may also start with a name: `n < m`, `n == 0`.
struct at_data
    : sor<plainly_data, at<star<open_round>, token<name>, star<close_round>,
                           sor<arithmetic::ordering, seq<token<relation>, plainly_data>>>> {};

} // namespace codb::grammar::premises
