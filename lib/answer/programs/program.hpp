#pragma once

#include "session/question.hpp"

namespace codb {

/// What `execute` runs.
struct Executable {
  Question question;       ///< its item is the term
  std::string first_input; ///< the bytes that follow a term whose bits are packed
};

/// Reads the one term of `input`, which must outlive `program`. Faults and warnings are reported to
/// the session's client.
[[nodiscard]] Outcome read_executable(const Session& session, const Input& input,
                                      Executable& program);

} // namespace codb
