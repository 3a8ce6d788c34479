#pragma once

#include "grammar/lexical/tokens.hpp"

// The declaration of a notation. templates.hpp has the language inside its quotes.
//
//   declaration = "notation" ("comment" literal [literal] | setting | definition)
//   setting     = ("letters" | "escapes" | "keywords") literal
//   definition  = subject "=" literal [fixity]
//   subject     = ("variable" | "index" | "level") name [":" name]
//               | name ["(" [parameter {"," parameter}] ")"]
//   parameter   = [name {name} "."] name
//   fixity      = ("left" | "right" | "none") digits | "atom"
//   literal     = a string with JSON's escapes | "'" any text but "'" "'"
namespace codb::grammar::notations {

struct single_quoted : seq<one<'\''>, star<not_one<'\'', '\n'>>, one<'\''>> {};
struct literal : sor<quoted, single_quoted> {};

struct comment_sign : literal {};
struct comment : seq<keyword<"comment">, rep_min_max<1, 2, token<comment_sign>>> {};

struct letters : literal {};
struct escapes : literal {};
struct keywords : literal {};
struct setting : sor<all_or_none<keyword<"letters">, token<letters>>,
                     all_or_none<keyword<"escapes">, token<escapes>>,
                     all_or_none<keyword<"keywords">, token<keywords>>> {};

struct variable_word : sor<bare_word<"variable">, bare_word<"index">, bare_word<"level">> {};
struct variable_name : name {};
struct variable_sort : name {};
struct variable
    : all_or_none<token<variable_word>, token<variable_name>, opt<colon, token<variable_sort>>> {};

struct constructor_name : name {};
struct binder_name : name {};
struct argument_name : name {};
struct parameter
    : seq<opt<all_or_none<plus<token<binder_name>>, dot>>, need<token<argument_name>>> {};
struct parameters_end : close_round {};
struct constructor
    : seq<token<constructor_name>,
          opt<open_round, sor<close_round, seq<list<parameter, comma>, need<parameters_end>>>>> {};

struct equals : defines {};
struct template_text : literal {};
struct side : sor<bare_word<"left">, bare_word<"right">, bare_word<"none">> {};
struct precedence : plus<digit> {};
struct atom_word : bare_word<"atom"> {};
struct fixity : sor<token<atom_word>, seq<token<side>, need<token<precedence>>>> {};

struct declaration : seq<keyword<"notation">,
                         if_then_else<at<comment>, comment,
                                      sor<setting, seq<sor<variable, constructor>, need<equals>,
                                                       need<token<template_text>>, opt<fixity>>>>> {
};

/// All of a declaration up to its first quote, or a hole that lacks one. No text without notations
/// has this shape, so the word `notation` is still a name everywhere else.
struct opening : seq<keyword<"notation">,
                     sor<seq<sor<keyword<"comment">, keyword<"letters">, keyword<"escapes">,
                                 keyword<"keywords">>,
                             at<literal>>,
                         seq<token<name>, opt<token<name>, opt<colon, token<name>>>,
                             opt<open_round, star<sor<token<name>, comma, dot>>, close_round>,
                             defines, at<one<'"', '\'', '$'>>>>> {};
/// For the first pass over a description, to which a template's brackets mean nothing.
struct passed_over : seq<opening, star<token<literal>>> {};

} // namespace codb::grammar::notations
