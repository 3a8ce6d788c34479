#pragma once

#include "answer/reply.hpp"
#include "app/commands/check/verdict.hpp"
#include "compare/relation.hpp"

// What the prompt borrows from the commands.
namespace codb {

constexpr Needs type_needs{.warns_of_types = true, .keeps_names = true};
constexpr Needs unify_needs{.items = Needs::Items::problems,
                            .has_unknowns = true,
                            .joins_equations = true,
                            .keeps_names = true};
constexpr Needs derive_needs{.items = Needs::Items::problems,
                             .default_steps = 100'000'000,
                             .has_unknowns = true,
                             .has_goals = true,
                             .keeps_names = true};

void answer_type(Reply& reply);
/// With no `up_to` it is alpha, and a no gets a warning if a reduction might change it. That
/// advises `setting`, by which the user chooses one.
void answer_unify(Reply& reply, std::optional<Equality> up_to = std::nullopt,
                  std::string_view setting = "--up-to");
/// For a session that has goals.
void answer_derive(Reply& reply, bool shows_proof);
/// For the description that is the entry's input.
void answer_confluence(Reply& reply);

} // namespace codb
