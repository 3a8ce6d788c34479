#pragma once

#include "term/term.hpp"
#include "write/tree_count.hpp"

namespace codb {

/// What `info` reports of a term. A TreeCount counts a shared subterm each time that it occurs, and
/// `graph_size` counts it once.
struct Measures {
  TreeCount tree_size{};
  TreeCount unused_binders{};
  TreeCount beta_redexes{};
  TreeCount eta_redexes{};
  std::uint32_t graph_size = 0;
  std::uint32_t depth = 0;
  bool is_affine = true;   ///< no variable is used twice: no cover has a B
  bool is_relevant = true; ///< every variable is used: no binder or root thinning has a 0
};

/// Takes time in proportion to the distinct subterms. A number or a string does not count as a
/// node.
[[nodiscard]] Measures measure(const Store& store, Term term);

} // namespace codb
