#pragma once

#include "term/term.hpp"

#include <span>

namespace codb {

/// The head of `term`, with these `arguments` in place of its own.
[[nodiscard]] Term with_arguments(Store& store, Term term, std::span<const Argument> arguments);

/// `term` with `part` at `position`: the arguments to enter, each counted from 0. There `part` may
/// use the variables bound on the way.
[[nodiscard]] Term replaced_at(Store& store, Term term, std::span<const std::uint32_t> position,
                               Term part);

/// `term` with a `Label::mark` on its part at `position`, for a printer to show.
[[nodiscard]] Term marked_at(Store& store, Term term, std::span<const std::uint32_t> position);

/// The subterms on the way to `position`: `term` itself first, and the one that is there last.
[[nodiscard]] Buffer<Term> parts_down_to(const Store& store, Term term,
                                         std::span<const std::uint32_t> position);

enum class Walk : std::uint8_t { enter, skip, stop };

/// Calls `enter(part, position)` on the subterms, outermost and leftmost first. If that gives
/// `Walk::enter`, the parts of that subterm come next, and then `leave(part, position)`.
void walk_positions(Store& store, Term term, auto enter, auto leave) {
  struct Place {
    Term part;
    std::uint32_t depth;
    std::uint32_t argument;
    bool is_entered;
  };
  Buffer<Place> waiting;
  Buffer<std::uint32_t> path; // the position, after a 0 for the root
  Buffer<Argument> arguments;
  waiting.push({term, 0, 0, false});
  while (!waiting.empty()) {
    const auto [part, depth, argument, is_entered] = waiting.pop();
    path.truncate(depth);
    path.push(argument);
    const Walk next = is_entered ? leave(part, path.last(depth)) : enter(part, path.last(depth));
    if (next == Walk::stop) return;
    if (next == Walk::skip || is_entered) continue;
    waiting.push({part, depth, argument, true});
    for (std::uint32_t at = add_arguments(store, part, arguments); at-- > 0;)
      waiting.push({arguments.pop().body, depth + 1, at, false});
  }
}

} // namespace codb
