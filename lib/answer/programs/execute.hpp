#pragma once

#include "session/job.hpp"

// The command `execute`, which follows Tromp's convention for binary lambda calculus: a program is
// a function from the list of its input's bytes to that of its output's.
namespace codb {

constexpr Needs execute_needs{.default_steps = 0};

/// The client's side of a run.
struct ProgramStreams {
  std::string_view first_input; ///< comes before `input`
  ByteStream& input;
  /// Gets the output in pieces: all there is before each read, and the rest within milliseconds.
  std::function<void(std::string_view)> write;
  /// The lists are of bits, which the streams have as the characters 0 and 1.
  bool has_bits = false;
};

/// Runs the job's term until its output ends. Throws Failure at a limit, or if the result is no
/// such list; the output up to there has then been written. Only for the lambda calculus.
void execute(Job& job, const ProgramStreams& streams);

} // namespace codb
