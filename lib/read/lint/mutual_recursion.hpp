#pragma once

#include "read/resolve/builder.hpp"

// A definition or a binding sees itself and those before it, so of two that call each other, one
// calls a free name. These find such groups, for a warning.
namespace codb {

/// For each definition, the places of those that it mentions.
using CallGraph = std::vector<std::vector<std::size_t>>;

/// The strongly connected component of `member`, in order.
[[nodiscard]] std::vector<std::size_t> group_of(std::size_t member, const CallGraph& calls);

/// The warning. The last of `names` is the one that is free `where`.
[[nodiscard]] std::string explain_mutual_recursion(std::span<const std::string_view> names,
                                                   std::string_view where);

struct LetBinding {
  Span name;
  std::size_t first_step = 0;
};

/// Warns of bindings that are used too early. They are those of one `let`, and have just been read.
void lint_order_of(std::span<const LetBinding> bindings, Builder& builder);

} // namespace codb
