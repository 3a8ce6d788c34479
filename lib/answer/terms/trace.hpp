#pragma once

#include "answer/term_writer.hpp"

// The command `trace`.
namespace codb {

constexpr Needs trace_needs{.default_steps = 1000, .folds_as_written = true};

/// The state before one step.
struct TraceStep {
  std::uint64_t number; ///< from 0
  Term whole;
  /// What to print, with and without its redex marked: the whole term, or for a step that is taken
  /// to test a rule's condition, that condition's term.
  Stepper::MarkedTerm shown;
  std::string_view rule;
  std::string_view condition_of; ///< the rule whose condition it is in, if any
};

struct TraceEnd {
  std::uint64_t steps;
  Term result;
};

/// Gives `observe` each step as it is about to be taken. See `reduce_in_steps` for `forget_nodes`.
[[nodiscard]] TraceEnd trace(Job& job, const Reduction& reduction,
                             const std::function<void(const TraceStep&)>& observe,
                             const std::function<void()>& forget_nodes = {});

/// Writes a trace, and sends each line as it comes. A line is a term that codb can read: the redex
/// is in braces, and its rule in a comment.
void write_trace(Reply& reply, const Reduction& reduction);

/// Whether `write_trace` instead gives one `align*` of LaTeX, with each rule on its arrow. Without
/// notations that must be asked for, since scripts rely on a formula on each line.
[[nodiscard]] bool traces_with_arrows(const Session& session);

/// The session's options, with the marks of a redex in colour if that is wanted.
[[nodiscard]] WriteOptions marking_options(const Session& session);
/// Writes `note` as the comment that ends a line of a trace.
void write_trace_note(Reply& reply, std::string_view note);

/// With eta, has the stats say "steps" and not "beta steps", since a trace counts both kinds.
void name_steps_as_traced(Job& job, const Reduction& reduction);

} // namespace codb
