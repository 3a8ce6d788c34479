#pragma once

#include "answer/reply.hpp"
#include "reason/unify/simple_types.hpp"

// The command `type`.
namespace codb {

constexpr Needs type_needs{.writes_terms = false, .warns_of_types = true, .keeps_names = true};

struct TypeResult {
  Term term;
  std::variant<Typing, Untypable> typing;
};

/// The principal simple type of the job's term, or why it has none. Only for the lambda calculus.
[[nodiscard]] TypeResult simple_type_of(Job& job);

/// `f: a -> b, x: a |- b`, or `no: ` and the reason.
void write(Reply& reply, const TypeResult& result);

} // namespace codb
