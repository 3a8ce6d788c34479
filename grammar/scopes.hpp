#pragma once

#include "grammar/lexical/tokens.hpp"

// `x, m: [tm]tm |-`, which declares the free variables of an item.
//
//   scope       = [ declaration { "," declaration } ] turnstile
//   declaration = name [ ":" kind ]                see kinds.hpp
namespace codb::grammar::scopes {

struct kind {}; // an embedded language

struct scope_start
    : at<sor<turnstile, seq<token<name>, unless<at_new_item>, sor<comma, colon, turnstile>>>> {};
struct declared_name : name {};
struct declaration : seq<need<token<declared_name>>, opt<colon, embedded<kind>>> {};
struct scope_end : turnstile {};
struct scope : seq<scope_start, sor<turnstile, seq<list<declaration, comma>, need<scope_end>>>> {};

} // namespace codb::grammar::scopes
