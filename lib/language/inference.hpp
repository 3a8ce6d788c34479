#pragma once

#include "language/rule.hpp"

namespace codb {

/// One step of a rule's premises or of a goal. They are flat, so `all x. J => P` is
///
///   introduce(x)  assume(J)  prove(P)  discharge  forget
struct Premise {
  enum class Op : std::uint8_t {
    prove,
    introduce,
    forget,
    assume,
    discharge,
    compare_terms, ///< this term and the next
    compare_data,
    compute, ///< as `compare_data`, for the metavariable on its left, which stands for arithmetic
  };

  Op op;
  std::uint32_t first_term = 0;
  Relation relation = Relation::equal;
  /// The variable that is introduced, or the operands of the data, each of which is also a term.
  std::vector<std::string> names{};
  /// Their levels are places in `names`.
  Expression left{};
  Expression right{};
};

/// An inference rule as it was read, with its kinds checked.
struct Inference {
  std::string name;
  /// The metavariables, and the variables of each `all`.
  Scope scope;
  /// The conclusion, and then the terms of the premises. Each starts with a `conjunct`.
  DeBruijn terms;
  std::vector<Premise> premises;
};

// To the kind checker, a variable of `all` is a free one. Its name, such as `x#3`, is made unique
// by a sign that no written name has. A metavariable for arithmetic is just `#3`.
constexpr char serial_sign = '#';

[[nodiscard]] constexpr std::string_view written_name(std::string_view name) {
  return name.substr(0, name.find(serial_sign));
}

/// How the name starts that each `_` in a goal is given, as in `_##3`.
constexpr std::string_view wildcard_of_goal = "_##";

[[nodiscard]] constexpr bool is_wildcard_of_goal(std::string_view name) {
  return name.starts_with(wildcard_of_goal);
}

/// In a syntax that has been given its judgements, they are the constructors of the last sort.
[[nodiscard]] inline Sort judgement_sort(const Syntax& syntax) {
  return static_cast<Sort>(syntax.sort_names().size() - 1);
}

} // namespace codb
