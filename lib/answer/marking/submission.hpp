#pragma once

#include "answer/marking/exercises.hpp"

namespace codb {

/// The questions by which one answer is marked: each assertion, read with the answer's definitions,
/// and then a notice that ends the input and has its first errors. Only definitions are taken from
/// the answer, and chains as attempts at reduction exercises. If it imports what it may not, every
/// assertion fails.
///
/// An answer may redefine a name of the session's, such as the prelude's `add`. Each question's
/// counterpart is then the same assertion with the session's definition, which must hold too.
[[nodiscard]] std::vector<Question> questions_for(const Exercises& exercises, const Input& answer);

/// Likewise for an answer that is not to be read: each assertion fails for `reason`.
[[nodiscard]] std::vector<Question>
questions_refusing(const Exercises& exercises, const Input& answer, const std::string& reason);

} // namespace codb
