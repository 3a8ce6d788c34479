#pragma once

#include "reason/overlaps/overlaps.hpp"

namespace codb {

/// An overlap whose unknowns have become variables, so that it can be rewritten and written.
struct CriticalPair {
  enum class Standing : std::uint8_t {
    open,     ///< no common reduct was found
    excluded, ///< its conditions cannot all hold
    trivial,
    joins,
    apart, ///< its sides have different normal forms, and no common reduct was found
  };

  RuleNumber outer;
  RuleNumber inner;
  std::vector<std::uint32_t> position;
  Scope scope;
  Term term;
  /// These may have arithmetic in them.
  Term outer_reduct;
  Term inner_reduct;
  bool has_conditions;
  bool is_excluded_if_confluent; ///< by its conditions on terms
  Standing standing;
};

/// The pair is `excluded` by data, `trivial`, or else still `open`.
[[nodiscard]] CriticalPair critical_pair_of(Store& store, const Syntax& syntax,
                                            const RuleIndex& rules, const Overlap& overlap,
                                            Budget& allowance);

/// Renames the variables to `x`, `y`, `F` and so on, and avoids the names of constructors.
void name_variables(const Syntax& syntax, Scope& scope);

/// For writing the terms of pairs: `syntax` with a constructor for each operator, and `term` with
/// those for its arithmetic.
[[nodiscard]] Syntax with_operators(Syntax syntax);
[[nodiscard]] Term with_operators(Store& store, const Syntax& syntax, Term term);

} // namespace codb
