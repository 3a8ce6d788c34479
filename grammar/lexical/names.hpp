#pragma once

#include "grammar/lexical/rules.hpp"

// Names, and the LaTeX commands that may spell them.
//
//   name         = [ "?" ] ( text_name | formula_name )     "?" only where there are unknowns
//   text_name    = letters { "-" letters | "?" }            these endings only in lambda terms
//   letters      = letter { letter | "_{" alnum+ "}" }
//   letter       = alnum | "_" | "'" | any character beyond ASCII but a lambda, blank or sign
//   formula_name = ( text_name | greek | font "{" name "}" | "\overline{" digit+ "}" )
//                  { "_{" alnum+ "}" | "_" alnum | "'" | "^\prime" }
//   greek        = "\alpha" | "\beta" | ...
//   font         = "\mathrm" | "\textsf" | ...
//
// A *formula* is an item that is read as LaTeX: see latex.hpp.
namespace codb::grammar {

// Questions about the dialect.
struct lambda_calculus {};  ///< as against a described syntax
struct latex {};            ///< this item is a formula
struct at_greek_command {}; ///< such as `\alpha`
struct has_unknowns {};     ///< the command solves for names such as `?m`

struct invisible : utf8::one<0xAD, 0x200B, 0x200C, 0x200D, 0x200E, 0x200F, 0x2060, 0xFEFF> {};
struct wide_blank
    : sor<utf8::one<0xA0, 0x1680, 0x202F, 0x205F, 0x3000>, utf8::range<0x2000, 0x200A>> {};
struct greek_lambda : utf8::one<U'λ', U'ƛ', U'ⲗ', U'𝛌', U'𝜆', U'𝝀', U'𝝺', U'𝞴'> {};
struct wide_sign
    : utf8::one<U'→', U'↠', U'↦', U'⇒', U'≠', U'≔', U'⊢', U'≜', U'≝', U'≡', U'·', U'⋅', U'∙'> {};

// Any other character beyond ASCII passes for a letter here, and lib/read checks its category.
struct not_ascii : not_at<range<0, 127>> {};
struct wide_letter
    : seq<not_ascii, not_at<sor<greek_lambda, wide_blank, invisible, wide_sign>>, utf8::any> {};
struct letter : sor<alnum, one<'_', '\''>, wide_letter> {};
struct subscript : seq<text<"_{">, plus<alnum>, one<'}'>> {};
/// An invisible character is part of a name only between two of its letters.
struct next_letter : sor<subscript, seq<star<invisible>, letter>> {};
struct letters : seq<letter, star<next_letter>> {};

/// `is-zero`, `zero?`.
struct lisp_ending
    : seq<when<lambda_calculus>, sor<seq<one<'-'>, letters>, seq<one<'?'>, not_at<letter>>>> {};
struct text_name : sor<seq<at<digit>, letters>, seq<letters, star<lisp_ending>>> {};

template <spelling... words>
struct command : seq<one<'\\'>, sor<seq<exactly<words>, not_at<alpha>>...>> {};
struct any_command : seq<one<'\\'>, plus<alpha>> {};

struct font : command<"mathrm", "mathit", "mathbf", "mathsf", "mathtt", "mathcal", "mathbb",
                      "mathnormal", "mathop", "boldsymbol", "bm", "operatorname", "text", "textrm",
                      "textit", "textbf", "textsf", "texttt", "textsc", "mbox"> {};
template <class Command, class Rule>
struct braced_by : seq<Command, star<blank>, one<'{'>, star<blank>, Rule, star<blank>, one<'}'>> {};

struct greek_letter : seq<when<at_greek_command>, any_command> {};
struct font_name : braced_by<font, sor<greek_letter, list<text_name, text<"\\_">>>> {};
struct barred_numeral : braced_by<command<"overline", "underline", "bar">, plus<digit>> {};
struct decoration : sor<subscript, seq<one<'_'>, alnum>, one<'\''>, seq<one<'^'>, command<"prime">>,
                        seq<text<"^{">, plus<command<"prime">, star<blank>>, one<'}'>>> {};
struct formula_name
    : seq<sor<text_name, greek_letter, font_name, barred_numeral>, star<decoration>> {};

/// `?m`, `?1`.
struct unknown_mark : seq<one<'?'>, when<has_unknowns>> {};

struct any_name : seq<opt<unknown_mark>, if_then_else<when<latex>, formula_name, text_name>> {};
/// `any_name` is compiled once, in the scanner. Rules that derive from `name` all go through it.
struct name : seq<any_name> {};

} // namespace codb::grammar
