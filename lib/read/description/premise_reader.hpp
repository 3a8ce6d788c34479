#pragma once

#include "language/inference.hpp"
#include "read/parse/scanner.hpp"
#include "read/resolve/builder.hpp"

// The terms go into the builder, whose syntax must have its judgements. These throw SyntaxError.
namespace codb {

/// Reads `CONCLUSION`, or `CONCLUSION if PREMISES`.
[[nodiscard]] std::vector<Premise> read_conclusion_and_premises(Scanner& input, Builder& builder);

/// Reads those two parts of a property, whose conclusion may be any premises.
void read_claim(Scanner& input, Builder& builder, Property& property);

/// Reads premises that are an item of their own.
[[nodiscard]] std::vector<Premise> read_goal(Scanner& input, Builder& builder);

} // namespace codb
