#pragma once

#include "grammar/latex.hpp"
#include "grammar/types.hpp"

// The heads of lambdas and of definitions, as each tradition writes them. A *head* is all that
// comes before the body.
//
//   named_lambda    = ( "\" | "λ" | "fun" | "lambda" ) head
//                   | ( "\" | "λ" ) name                        \f\x f x
//                   | "fn" binder+ [ ":" type ] "=>"            ML
//                   | "function" "(" parameters ")"             JavaScript, before "{ return"
//   head            = typed { "," typed } ( "." | "=>" | "->" )
//                   | typed ","                                 Lean; not after "lambda"
//                   | binders { "," binders } ":"               Python; not after "\" or "λ"
//                   | "(" name+ ")"                             Scheme
//   typed           = binders [ ":" type ]
//   binders         = ( binder [ "^" type_atom ] )+
//   binder          = name | "(" name+ [ ":" type ] { "," name+ [ ":" type ] } ")"
//   parameters      = name [ ":" type ] { "," name [ ":" type ] }
//   definition_head = name { binder } [ ":" type ] defines
//   let_head        = [ "rec" ] definition_head
namespace codb::grammar {

struct outside_spine {}; // a question: in `m[\x, y]` a comma would end the argument

struct binder : name {};
struct next_binder : seq<when<term_goes_on>, not_at<in_word>, token<binder>> {};

/// `(x y : T)`, `(x, y)`.
struct typed_names : seq<plus<token<binder>>, opt<type_colon, qualified_type>> {};
struct binder_group : seq<open_round, list<typed_names, comma>, close_round> {};

struct superscript_type : opt<symbol<"^">, type_atom> {};
struct binders
    : seq<sor<token<binder>, binder_group>, superscript_type,
          star<sor<next_binder, seq<when<term_goes_on>, binder_group>>, superscript_type>> {};
struct binder_comma : seq<when<outside_spine>, comma> {};
template <class Type> struct typed : seq<binders, opt<type_colon, Type>> {};

struct binder_dot : sor<dot, symbol<"·", "⋅", "∙">, latex_symbol<"cdot", "ldotp">> {};
struct arrow : sor<thin_arrow, fat_arrow> {};

// clang-format off
/// What follows any lambda.
struct lambda_head : sor<
    all_or_none<list<typed<type>, binder_comma>, sor<binder_dot, fat_arrow>>, // x:A, y:B.   x =>
    all_or_none<typed<qualified_type>, fat_arrow>,                            // x : Nat.t =>
    all_or_none<list<typed<simple_type>, binder_comma>, thin_arrow>> {};      // x : int ->
struct lean_head   : all_or_none<typed<type>, binder_comma> {};               // x y,
struct python_head : all_or_none<list<binders, binder_comma>, colon> {};      // x, y:
struct scheme_head : all_or_none<open_round, plus<token<binder>>, close_round> {};
// clang-format on

/// `lambda x:Bool. x`, which would otherwise be taken for Python's `lambda x: body`.
struct textbook_head
    : all_or_none<token<binder>, colon, at<star<one<'('>>, upper>, type, one<'.'>, at<space>, gap> {
};
/// `fun x : Nat.t => x`, where the dot belongs to the type and does not end the head.
struct proof_assistant_head : all_or_none<typed<qualified_type>, fat_arrow> {};

/// `\f\x f x`: with no dot a lambda binds one name.
struct lone_binder : name {};
struct dotless_head
    : seq<not_at<token<name>, star<next_binder>, sor<colon, comma>>, token<lone_binder>> {};

/// A backslash that is a lambda. In a formula it starts a command, unless it is as in `\y.`, with
/// one letter and then a dot or an arrow.
struct backslash : seq<not_at<latex_only>, one<'\\'>,
                       sor<unless<latex>, at<alpha, not_at<alpha>, opt<name>, binds_names>>> {};
struct lambda_sign : sor<token<sor<greek_lambda, backslash>>, latex_symbol<"lambda">> {};

// The heads that may follow `\` or `λ`, `fun`, `lambda` and `fn`.
struct sign_head : sor<lambda_head, lean_head, scheme_head, dotless_head> {};
struct fun_head : sor<proof_assistant_head, lambda_head, lean_head, python_head, scheme_head> {};
struct lambda_word_head : sor<textbook_head, python_head, lambda_head, scheme_head> {};
struct ml_head
    : all_or_none<plus<not_at<sor<keyword<"fn">, lambda_word>>, sor<next_binder, binder_group>>,
                  opt<type_colon, qualified_type>, fat_arrow> {};

// JavaScript's `{ return` and `(x, y)`.
struct return_start : seq<token<curly>, soft_keyword<"return">, not_at<close_curly>> {};
struct arrow_parameters
    : seq<open_round, list<seq<token<binder>, opt<type_colon, qualified_type>>, comma>,
          close_round> {};

struct named_lambda
    : sor<seq<lambda_sign, need<sign_head>>,
          seq<at<one<'f', 'l'>>,
              sor<seq<soft_keyword<"fun">, not_at<defines>, need<fun_head>>,
                  seq<soft_keyword<"lambda">, not_at<defines>, need<lambda_word_head>>,
                  seq<soft_keyword<"fn">, ml_head>,
                  all_or_none<soft_keyword<"function">, arrow_parameters, at<return_start>>>>> {};

/// `K x y =`, `f(x) =`, `id (x : A) : A :=`. `K x =β x` is no definition.
struct defined_name : name {};
struct parameter : seq<unless<at_line_start>, sor<seq<unreserved, token<binder>>, binder_group>> {};
struct conversion_sign
    : seq<text<"=", "≡">, opt<one<'_'>>, opt<one<'{'>>, sor<text<"α", "β", "η">, greek_letter>> {};
struct clause_rest : seq<when<named_lambda_terms>, star<parameter>, unless<at_line_start>,
                         opt<type_colon, qualified_type>, not_at<conversion_sign>, defines> {};
struct definition_head : sor<all_or_none<token<defined_name>, defines>,
                             all_or_none<unreserved, token<defined_name>, clause_rest>> {};
struct let_head : sor<seq<keyword<"rec">, definition_head>, definition_head> {};

} // namespace codb::grammar
