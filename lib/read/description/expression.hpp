#pragma once

#include "language/rule.hpp"
#include "read/description/file.hpp"

namespace codb {

/// Arithmetic, and whether its value is a string or a number.
struct TypedExpression {
  Expression value;
  bool is_string = false;
};

/// A variable in arithmetic: its place among the builder's free names, and in the text.
struct FreeOperand {
  std::uint32_t slot;
  Offset offset;
};

/// Arithmetic whose operands have no kinds yet.
struct OpenExpression {
  Expression value;              ///< its levels are places in `operands`
  std::optional<bool> is_string; ///< unknown if it is just a name
  std::vector<FreeOperand> operands;
};

[[nodiscard]] Relation relation_spelt(std::string_view sign);

[[nodiscard]] constexpr std::string_view describe_data(bool is_string) {
  return is_string ? "a string" : "a number";
}

/// Reads arithmetic on the data among `metavariables`, which are a rule's bound ones: see
/// RuleScope. Throws SyntaxError.
[[nodiscard]] TypedExpression read_expression(DescriptionFile& file, const Scope& metavariables);
/// Likewise on any free names.
[[nodiscard]] OpenExpression read_open_expression(Scanner& input, Builder& builder);

} // namespace codb
