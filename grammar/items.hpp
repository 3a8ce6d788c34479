#pragma once

#include "grammar/binders.hpp"
#include "grammar/scopes.hpp"

// The items of a term file: terms, assertions, definitions and imports.
//
//   file       = { item }                        an item ends at ";", or by the layout rule
//   item       = definition | "import" quoted | statement
//              | name { "," name } "::" ...      a type signature, which is passed over
//              | "-- no result:" rest_of_line    a stored failure
//              | 32 hex digits                   a stored hash
//   statement  = [ scope ] ( terms | premises )  premises only as the goal of `derive`
//   terms      = term "!=" term
//              | term [ "==" term { "and" term "==" term } ] { link ( term | "?" ) }
//   link       = "==" | step_arrow | steps_arrow
//   definition = [ "def" | "val" | "fun" | "const" | "var" ] definition_head term
//              | "let" let_head term
//              | ( "Definition" | "Fixpoint" ) definition_head term [ "." ]
//              | "def" name "(" parameters ")" ":" "return" term
//              | "function" name "(" parameters ")" "{" "return" term [ ";" ] "}"
//              | "(" "define" ( name | "(" name+ ")" ) term ")"
//   image      = name defines [ name+ "." ] term      what `subst` puts for a variable
//
// Only lambda terms with names have the definitions with keywords, and type signatures.
namespace codb::grammar::items {

struct term {}; // an embedded language: whichever the options name
struct goal {}; // another: premises

// Questions.
struct has_definitions {};  ///< the input form is `named`, `index` or `level`
struct has_scopes {};       ///< it is not `blc`
struct has_hashes {};       ///< it is `hash`
struct has_only_terms {};   ///< it is another program's
struct joins_equations {};  ///< `and` may join equations, as it does for `unify`
struct has_goals {};        ///< items are goals, as they are for `derive`
struct keywords_define {};  ///< `const` and `define` have not proved to be names in this item
struct follows_form {};     ///< the term was a Scheme expression, and another starts here
struct is_surely_scheme {}; ///< by the file's name, or by text such as `(lambda (`

/// A term, with any LaTeX delimiters around it.
struct side : seq<formula_start, embedded<term>, formula_end> {};

struct item_end : sor<row_end, at<one<';'>>, when<at_new_item>, when<follows_form>> {};

struct path : quoted {};
struct import_item : seq<keyword<"import">, token<path>> {};

// Definitions.

/// A `let` starts a term, unless it is known to have no `in`.
struct top_level_let : seq<unless<may_be_closed>, token<let_word>, let_head> {};
template <class Word> struct introduced_by : seq<Word, unless<at_line_start>, definition_head> {};
struct constant_word : soft_keyword<"const", "var"> {};
/// JavaScript's `const f = ...`. In Haskell's `const x y = x`, it is `const` that is defined.
struct constant : seq<when<keywords_define>, at<constant_word, token<name>, sor<defines, colon>>,
                      introduced_by<constant_word>> {};
struct python_def : all_or_none<soft_keyword<"def">, token<defined_name>, arrow_parameters, colon,
                                keyword<"return">> {};
struct keyword_head
    : sor<top_level_let, constant, python_def, introduced_by<soft_keyword<"def", "val", "fun">>> {};

struct coq_definition : seq<introduced_by<soft_keyword<"Definition", "Fixpoint">>, side, opt<dot>> {
};

template <char bracket> struct body_opener : one<bracket> {};
template <char bracket> struct body_closer : one<bracket> {};
struct javascript_function : seq<all_or_none<soft_keyword<"function">, token<defined_name>,
                                             arrow_parameters, at<return_start>>,
                                 token<body_opener<'{'>>, keyword<"return">, embedded<term>,
                                 opt<semicolon>, need<token<body_closer<'}'>>>> {};

struct define_start : seq<token<body_opener<'('>>, soft_keyword<"define">> {};
struct scheme_name : sor<token<defined_name>,
                         seq<open_round, token<defined_name>, star<token<binder>>, close_round>> {};
/// What must follow a `(define ...)`. Otherwise `(define a b) c` is read again as an application.
struct scheme_end : sor<when<at_line_start>, at<one<';'>>,
                        seq<at<form_start>, when<is_surely_scheme>>, at<define_start>> {};
struct scheme_definition
    : seq<when<keywords_define>, all_or_none<define_start, scheme_name, not_at<close_round>>,
          embedded<term>, need<token<body_closer<')'>>>, need<scheme_end>> {};

struct definition : sor<seq<when<named_lambda_terms>,
                            sor<seq<keyword_head, side>, coq_definition, javascript_function>>,
                        seq<when<has_definitions>, definition_head, side>> {};

/// Haskell's `name :: type`, which is passed over.
struct type_signature : seq<when<named_lambda_terms>, list<token<name>, comma>, symbol<"::">,
                            plus<not_at<item_end>, token<any_token>>> {};

// Terms and assertions.

struct equality : same {};
struct inequality : differs {};
struct conjunction : seq<when<joins_equations>, unless<at_new_item>, keyword<"and">> {};
struct nothing_follows : seq<gap, sor<eof, one<';'>, definition_start>> {};
struct further_equality : seq<unless<at_new_item>, same> {};
struct further_equation : seq<conjunction, side, need<further_equality>, side> {};
struct equal_link : same {};
/// No item starts with one of these, so a line that does goes on with the chain.
struct link : sor<equal_link, steps_arrow, step_arrow> {};
/// The `?` of the exercise `START ->> ?`, whose reduction a student is to write.
struct open_end : seq<not_at<name>, one<'?'>> {};
struct linked_side : sor<all_or_none<formula_start, token<open_end>, formula_end>, side> {};
struct terms
    : seq<side, sor<seq<unless<at_new_item>, inequality, side>,
                    seq<opt<equality, side, star<further_equation>>, star<link, linked_side>>>> {};
struct sides : if_then_else<when<has_goals>, embedded<goal>, terms> {};
struct statement : seq<opt<when<has_scopes>, scopes::scope>, sides> {};

// Lines of codb's stored output that are not terms.

struct reason : rest_of_line {};
struct no_result : seq<at_no_result, no_result_mark, star<blank>, token<reason>> {};
struct digest : seq<rep<32, ranges<'0', '9', 'a', 'f'>>, not_at<alnum>> {};
struct stored_hash : seq<when<has_hashes>, need<token<digest>>, need<item_end>> {};

// A fast path. An item that starts with a lambda, or with names and no `=`, can only be a
// statement, so the other kinds of item need not be tried.

struct fast_words
    : seq<not_at<text<"let", "const", "var", "val", "def", "fun", "Definition", "Fixpoint">>,
          rep_min_max<1, 16, alnum>, plus<one<' '>, plus<alnum>>, sor<one<'\n'>, text<" (\\">>> {};
struct fast_start
    : seq<unless<latex>, at<sor<seq<star<one<'('>>, sor<one<'\\'>, greek_lambda>>, fast_words>>> {};

struct item : sor<seq<when<has_only_terms>, sor<no_result, seq<embedded<term>, need<item_end>>>>,
                  seq<unless<has_hashes>, fast_start, sides, need<item_end>>, no_result,
                  stored_hash, seq<when<named_lambda_terms>, scheme_definition>,
                  seq<formula_start, sor<definition, import_item, type_signature, statement>,
                      need<item_end>>> {};

/// `m := x y. body`, as `subst` takes it. A ';' comes before the next.
struct image_name : name {};
struct image_head : all_or_none<token<image_name>, defines> {};
struct image_end : sor<eof, at<one<';'>>> {};
struct image : seq<need<image_head>, argument_head, side, need<image_end>> {};

} // namespace codb::grammar::items
