#pragma once

#include "grammar/binders.hpp"

// Lambda terms, with names, indices or levels. A term is a flat run of phrases, each of which
// opens something, closes something or is a variable. So nesting takes no native stack: the reader
// keeps the stack, and says what is open.
namespace codb::grammar::lambda {

enum class enclosure : std::uint8_t { none, round, curly, block, let, lean_let, spine };

// Questions.
template <enclosure> struct after_term_in {};
struct takes_operand {}; ///< the layout does not end the term or the binding here
struct in_plain_line {}; ///< the layout has no say here, nor has --letters, and it is no formula

template <enclosure which> struct ending : when<after_term_in<which>> {};
template <enclosure, class Rule> struct opener : Rule {};
template <enclosure which, class Rule> struct closer : seq<ending<which>, Rule> {};

// Lambdas.

struct nameless_lambda : seq<sor<lambda_sign, lambda_word>, opt<dot>> {};
struct abstraction : if_then_else<when<named_lambda_terms>, named_lambda, nameless_lambda> {};

struct block : opener<enclosure::block, return_start> {};
/// `x =>`, whose name has been read, and `(x, y) =>`.
struct word_arrow : seq<when<named_lambda_terms>, fat_arrow> {};
struct bracket_arrow : seq<when<named_lambda_terms>, whole<arrow_parameters, fat_arrow>> {};

// `let x = a; f y = b in body`.

/// Lean's `let x := a; body` is tried only once it is known that no `in` follows.
struct lean_let : seq<unless<may_be_closed>, at<let_with_colon>> {};
struct let_start : seq<if_then_else<lean_let, opener<enclosure::lean_let, let_word>,
                                    opener<enclosure::let, let_word>>,
                       gap> {};
template <class Sign> struct lean_let_body : seq<ending<enclosure::lean_let>, Sign> {};
struct value_end : success {};
struct let_body : seq<opt<semicolon>, token<in_word>> {};
struct let_sequel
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
                    let_sequel, lean_let_body<semicolon>,
                    seq<lean_let_body<when<at_line_start>>, when<takes_operand>, operand>> {};

// Short cuts for the commonest phrases. They change no meaning.

struct plain_backslash : seq<one<'\\'>, not_at<one<'l'>>> {};
struct plain_lambda : seq<plain_backslash, plus<alnum>, one<'.'>, when<named_lambda_terms>> {};
struct plain_binder : seq<not_at<one<'i'>, one<'n'>>, plus<alnum>> {};
struct plain_sign : sor<plain_backslash, plain_greek_lambda> {};
struct plain_nameless_lambda
    : seq<plain_sign, unless<named_lambda_terms>,
          at<opt<one<' '>>, not_at<one<'.'>>, not_at<alpha>, surely_a_token>> {};
struct plain_lambdas
    : seq<plain_sign, when<named_lambda_terms>, at<list<plain_binder, one<' '>>, one<'.'>>,
          list<plain_binder, one<' '>>, one<'.'>> {};
template <class Sequel>
struct plain_word
    : seq<not_at<one<'f', 'i', 'l'>, one<'a', 'e', 'n', 'u'>>, plus<alnum>, at<Sequel>> {};
using plain_variable = plain_word<sor<one<')'>, seq<one<' '>, surely_a_token>>>;
using plain_last_variable = plain_word<seq<one<'\n'>, surely_a_token>>;
struct plain_opener
    : seq<one<'('>, at<sor<one<'\\', '('>, plain_greek_lambda,
                           seq<plus<alnum>, one<' '>, sor<alnum, one<'(', '\\'>>>>>> {};
struct plain_phrase
    : sor<plain_variable, plain_lambda, plain_opener, closer<enclosure::round, one<')'>>,
          plain_lambdas, plain_nameless_lambda> {};
/// None of its rules takes a line end, or looks beyond one.
struct plain_phrases : plus<opt<one<' '>>, plain_phrase> {};
struct plain_run
    : seq<when<in_plain_line>,
          sor<seq<plain_phrases, opt<one<' '>, plain_last_variable>>, plain_last_variable>, gap> {};

struct term_end : ending<enclosure::none> {};
struct term : seq<star<sor<plain_run, phrase>>, need<term_end>> {};

} // namespace codb::grammar::lambda
