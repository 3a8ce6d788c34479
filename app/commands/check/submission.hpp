#pragma once

#include "app/commands/check/exercises.hpp"
#include "session/question.hpp"

namespace codb {

/// An entry for each assertion as it reads with the definitions of `answer`, and then one that ends
/// that input and has its first errors. Nothing but definitions is taken from the answer, and its
/// chains as attempts at reduction exercises. If it imports what it may not, every assertion fails.
///
/// Where the answer hides a definition that every input starts with, an entry's counterpart is the
/// same assertion with the hidden one.
[[nodiscard]] std::vector<Question> entries_for(const Session& session, const Exercises& exercises,
                                                const Input& answer);

/// Likewise for an answer that is not to be read: each assertion fails for `reason`.
[[nodiscard]] std::vector<Question> entries_refusing(const Session& session,
                                                     const Exercises& exercises,
                                                     const Input& answer,
                                                     const std::string& reason);

} // namespace codb
