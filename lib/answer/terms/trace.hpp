#pragma once

#include "answer/term_writer.hpp"

namespace codb {

constexpr Needs trace_needs{.default_steps = 1000, .folds_as_written = true};

/// The state before one step.
struct TraceStep {
  std::uint64_t number; ///< from 0
  Term whole;
  /// The whole term again; or, if the step is inside a condition, the term of that.
  Stepper::MarkedTerm shown;
  std::string_view rule;
  std::string_view condition_of; ///< the rule whose condition it is in, if any
};

struct TraceEnd {
  std::uint64_t steps;
  Term result;
};

/// Gives `observe` each step as it is about to be taken.
[[nodiscard]] TraceEnd trace(Job& job, const Reduction& reduction,
                             const std::function<void(const TraceStep&)>& observe);

/// Writes a trace, and sends each line as it comes. A line is a term that codb can read: the redex
/// is in braces, and its rule in a comment.
void write_trace(Reply& reply, const Reduction& reduction);

/// Has the stats call the steps what a trace calls them.
void name_steps_as_traced(Job& job, const Reduction& reduction);

} // namespace codb
