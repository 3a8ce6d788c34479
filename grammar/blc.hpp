#pragma once

#include "grammar/lexical/tokens.hpp"

// Tromp's binary lambda calculus, a term to a line. Blanks may stand between the bits.
//
//   term = "00" term         an abstraction
//        | "01" term term    an application
//        | "1"+ "0"          the index n, as n + 1 ones
namespace codb::grammar::blc {

// Questions.
struct is_complete {}; ///< no subterm is awaited
struct on_its_line {}; ///< the term's line has not ended

/// The braces with which a trace marks a redex are passed over.
struct redex_marks : star<when<on_its_line>, sor<token<curly>, close_curly>> {};
struct bit : one<'0', '1'> {};
template <char value>
struct bit_of : seq<at<one<value>>, when<on_its_line>, token<bit>, redex_marks> {};

struct abstraction : bit_of<'0'> {};
struct application : bit_of<'1'> {};
struct index_one : bit_of<'1'> {};
struct variable : seq<plus<index_one>, need<bit_of<'0'>>> {};

struct node : sor<variable, seq<bit_of<'0'>, need<sor<abstraction, application>>>> {};

// A fast path, for nodes with no gap in or after them. It reads them as `node` would.

struct fast_abstraction : seq<one<'0'>, one<'0'>, at<bit>> {};
struct fast_application : seq<one<'0'>, one<'1'>, at<bit>> {};
struct fast_variable : seq<plus<one<'1'>>, one<'0'>, at<bit>> {};
struct fast_nodes
    : plus<unless<is_complete>, sor<fast_variable, fast_abstraction, fast_application>> {};

struct term : seq<redex_marks,
                  until<when<is_complete>, sor<seq<when<on_its_line>, fast_nodes>, need<node>>>> {};

} // namespace codb::grammar::blc
