#pragma once

#include "answer/reply.hpp"
#include "write/measures.hpp"

// The command `info`.
namespace codb {

constexpr Needs info_needs{.writes_terms = false};

struct TermInfo {
  Measures measures;
  Scope support; ///< the free variables that the term uses
};

[[nodiscard]] TermInfo term_info(Job& job);

/// `tree_size=9 graph_size=6 ...`
void write(Reply& reply, const TermInfo& info);

} // namespace codb
