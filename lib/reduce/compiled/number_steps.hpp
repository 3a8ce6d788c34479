#pragma once

#include "reduce/compiled/questions.hpp"
#include "reduce/lazy/calculation.hpp"

namespace codb::compiled {

/// The program of a `calculate` instruction that answers `question` wherever it is about numbers.
/// Empty if there is none, as for an expression that joins strings.
[[nodiscard]] std::vector<lazy::NumberStep> number_steps_for(const Question& question);

} // namespace codb::compiled
