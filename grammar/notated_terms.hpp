#pragma once

#include "grammar/lexical/tokens.hpp"

// What surrounds a term in the user's own notations. The term itself has no fixed grammar, and is
// parsed by lib/notation.
//
//   gap    = { space | the notations' comment | codb's comment, in a description's notations }
//   sequel = a sign of codb's own that may follow a term, such as "==" or ";"
namespace codb::grammar::notated {

// Questions.
struct at_comment {};     ///< one that a `notation comment` declares
struct at_own_comment {}; ///< one of codb's, and no token or bare string starts here

struct comment_text {}; // an embedded language

struct gap : star<sor<seq<line_end, line_start>, white,
                      seq<not_at<at_no_result>, when<at_comment>, embedded<comment_text>>,
                      seq<when<at_own_comment>, comment>>> {};

struct sequel : sor<one<';', ')', '<', '>'>, same, differs, steps_arrow, step_arrow, fat_arrow> {};

/// `x: tm, m: [tm]tm |-`, as against a term that starts with `x :`.
struct scope_ahead
    : seq<star<sor<token<name>, colon, comma, open_square, close_square>, unless<at_new_item>>,
          turnstile> {};

} // namespace codb::grammar::notated
