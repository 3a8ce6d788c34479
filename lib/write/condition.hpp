#pragma once

#include "language/inference.hpp"

#include <span>

namespace codb {

/// A side condition of an inference rule, such as `5 == 2 + 3`. If it compares terms or is a step,
/// `terms` are the texts of its two sides. If it compares data, they are the texts of its
/// metavariables' values.
[[nodiscard]] std::string text_of_condition(const Premise& condition,
                                            std::span<const std::string> terms, bool is_latex);

/// Such as `n + 1`. `operands` are the texts of its metavariables.
[[nodiscard]] std::string text_of_expression(const Expression& expression,
                                             std::span<const std::string> operands, bool is_latex);

} // namespace codb
