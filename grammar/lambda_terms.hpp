#pragma once

#include "grammar/binders.hpp"

// Lambda terms, with names, indices or levels.
//
//   term     = operand+                       application, which groups to the left
//   operand  = name [ "[" [ argument { "," argument } ] "]" ]      a variable, with any spine
//            | "(" term ")" | "{" term "}"
//            | lambda ( term | "{" "return" term [ ";" ] "}" )
//            | "let" binding { ";" binding } [ ";" ] "in" term
//            | "let" binding ( ";" | line_end ) term               Lean's, with ":=" and no "in"
//   lambda   = named_lambda                                        see binders.hpp
//            | ( name | "(" parameters ")" ) "=>"
//            | ( "\" | "λ" ) [ "." ]                               with indices or levels
//   binding  = let_head term
//   argument = [ name+ "." ] term
//
// The body of a lambda or a `let` reaches as far right as it can. The rules are flat: see
// lexical/rules.hpp.
namespace codb::grammar::lambda {

/// Something that is opened and must be closed: a kind of bracket, `{ return`, or the bindings of a
/// `let`.
enum class enclosure : std::uint8_t { none, round, curly, block, let, lean_let, spine };

// Questions.
template <enclosure> struct after_term_in {}; ///< it is the innermost, and has a term
struct takes_operand {};    ///< the layout does not end the term or the binding here
struct allows_fast_path {}; ///< the layout cannot end the term here, and names are ordinary

template <enclosure which> struct ending : when<after_term_in<which>> {};
template <enclosure, class Rule> struct opener : Rule {};
template <enclosure which, class Rule> struct closer : seq<ending<which>, Rule> {};

// Lambdas.

struct nameless_lambda : seq<sor<lambda_sign, lambda_word>, opt<dot>> {};
struct abstraction : if_then_else<when<named_lambda_terms>, named_lambda, nameless_lambda> {};

struct block : opener<enclosure::block, return_start> {};
/// `x =>`, whose name has been read, and `(x, y) =>`.
struct word_arrow : seq<when<named_lambda_terms>, fat_arrow> {};
struct bracket_arrow : seq<when<named_lambda_terms>, all_or_none<arrow_parameters, fat_arrow>> {};

// `let x = a; f y = b in body`.

/// Lean's `let x := a; body` is tried only once it is known that no `in` follows.
struct lean_let : seq<unless<may_be_closed>, at<let_with_colon>> {};
struct let_start : seq<if_then_else<lean_let, opener<enclosure::lean_let, let_word>,
                                    opener<enclosure::let, let_word>>,
                       gap> {};
template <class Sign> struct lean_let_body : seq<ending<enclosure::lean_let>, Sign> {};
struct value_end : success {};
struct let_body : seq<opt<semicolon>, token<in_word>> {};
struct after_binding
    : seq<ending<enclosure::let>,
          sor<let_body, seq<sor<semicolon, at<definition_start>>, value_end, need<let_head>>>> {};

// Variables, and `m[a, x. b]`.

struct variable : success {};
struct empty_spine : seq<open_square, close_square> {};
struct spine_start : one<'['> {};
struct spine : seq<at<one<'['>>, when<term_goes_on>,
                   sor<seq<empty_spine, variable>, seq<token<spine_start>, argument_head>>> {};
struct spine_comma : seq<ending<enclosure::spine>, comma> {};

struct word_phrase
    : seq<token<word>, sor<seq<word_arrow, opt<block>>, spine, seq<not_at<defines>, variable>>> {};

struct operand
    : sor<seq<bracket_arrow, opt<block>>, token<opener<enclosure::round, one<'('>>>,
          seq<at<token<let_word>, not_at<defines>>, let_start, need<let_head>>,
          seq<abstraction, opt<block>>, word_phrase, token<opener<enclosure::curly, curly>>> {};

struct phrase : sor<token<closer<enclosure::round, one<')'>>>, seq<when<takes_operand>, operand>,
                    token<closer<enclosure::curly, one<'}'>>>,
                    token<closer<enclosure::block, seq<opt<semicolon>, one<'}'>>>>,
                    token<closer<enclosure::spine, one<']'>>>, seq<spine_comma, argument_head>,
                    after_binding, lean_let_body<semicolon>,
                    seq<lean_let_body<when<at_line_start>>, when<takes_operand>, operand>> {};

/// A fast path: a run of the commonest phrases within a line, such as `x`, `\x y.` and round
/// brackets. The reader matches it with a loop of its own (read/terms/common_phrases.hpp), which
/// stops before anything unusual.
struct common_phrases : plus<phrase> {};
struct fast_run : seq<when<allows_fast_path>, common_phrases, gap> {};

struct term_end : ending<enclosure::none> {};
struct term : seq<star<sor<fast_run, phrase>>, need<term_end>> {};

} // namespace codb::grammar::lambda
