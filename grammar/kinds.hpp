#pragma once

#include "grammar/lexical/tokens.hpp"

// Kinds, as `[[tm]tm, tm]tm`, and the fields of a constructor, as `n: nat, [tm^n]tm`.
//
//   kind   = ( [ "[" [ kind { "," kind } ] "]" ] sort_name | "(" kind ")" ) [ "^" count_name ]
//   fields = field { "," field }
//   field  = count_name ":" "nat" | kind
//
// `[tm]tm` is a term that binds a term, and `tm^n` is n terms.
namespace codb::grammar::kinds {

struct repeatable;
struct inner_kind : nested<repeatable> {};

struct kind_start : success {};
struct parameter : need<inner_kind> {};
struct parameters_end : close_square {};
struct parameters
    : seq<open_square, sor<close_square, seq<list<parameter, comma>, need<parameters_end>>>> {};
struct sort_name : name {};
struct unrepeated : sor<seq<open_round, need<inner_kind>, need<close_round>>,
                        seq<kind_start, opt<parameters>, need<token<sort_name>>>> {};

struct count_use : name {};
struct repeatable : seq<unrepeated, opt<symbol<"^">, need<token<count_use>>>> {};

/// The kind of a variable. Unlike a field's, it cannot be a sort of data such as `nat`.
struct kind : seq<repeatable> {};

struct count_name : name {};
struct nat : keyword<"nat"> {};
struct count : seq<all_or_none<token<count_name>, colon>, need<nat>> {};
struct fields : list<sor<count, repeatable>, comma> {};

} // namespace codb::grammar::kinds
