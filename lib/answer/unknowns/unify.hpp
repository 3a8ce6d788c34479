#pragma once

#include "answer/unknowns/solution.hpp"
#include "compare/relation.hpp"

// The command `unify`.
namespace codb {

constexpr Needs unify_needs{.items = Needs::Items::problems,
                            .has_unknowns = true,
                            .joins_equations = true,
                            .keeps_names = true};

/// The equalities that equations can be solved up to, in the order of the enumeration.
constexpr auto unifiable_equalities = std::span(equality_names).first<3>();

struct UnifyResult {
  Solution solution;
};

/// The most general unifier of the job's equations. With no `up_to` it is alpha, and a no comes
/// with a warning if some reduction might change it.
[[nodiscard]] UnifyResult unified(Job& job, std::optional<Equality> up_to = std::nullopt);

inline void write(Reply& reply, const UnifyResult& result) {
  write_solution(reply, result.solution, "unifier");
}

} // namespace codb
