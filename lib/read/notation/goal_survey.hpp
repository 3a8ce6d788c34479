#pragma once

#include "read/notation/term_parser.hpp"

// A goal's premise in the user's notations need not start with the name of its judgement, so what
// it is has to be found by trying. Each of these leaves the input where it was.
namespace codb {

struct PremiseSurvey {
  enum class Is : std::uint8_t { judgement, comparison_of_terms, step, something_else };

  Is is;
  /// For something else: why it is neither, from the attempt that got further.
  std::optional<SyntaxError> error{};
  TermEnd last_end = TermEnd::natural; ///< how its last term must be read
};

[[nodiscard]] PremiseSurvey survey_premise(Scanner& input, Builder& builder);

/// At a `(`: whether it holds premises, and is no part of a term or of arithmetic.
[[nodiscard]] bool is_at_group_of_premises(Scanner& input, Builder& builder);

} // namespace codb
