#pragma once

#include "reason/overlaps/overlaps.hpp"

namespace codb {

/// An overlap whose unknowns have become variables, so that it can be rewritten and written.
struct CriticalPair {
  /// What is known of the pair so far.
  enum class Standing : std::uint8_t {
    open,     ///< no common reduct was found
    excluded, ///< its conditions cannot all hold
    trivial,  ///< its sides are the same
    joins,    ///< its sides have a common reduct

    apart, ///< its sides have different normal forms, and no common reduct was found
  };

  RuleNumber outer;
  RuleNumber inner;
  std::vector<std::uint32_t> position;
  Scope scope;
  Term term;
  /// The two sides. They may contain `arithmetic_label`, so write them through `with_operators`.
  Term outer_reduct;
  Term inner_reduct;
  bool has_conditions;
  /// Its conditions on terms cannot all hold, provided that normal forms are unique.
  bool is_excluded_if_confluent;
  Standing standing;
};

/// Nothing is reduced here, so the pair is `excluded` by its conditions on data, `trivial`, or
/// `open`.
[[nodiscard]] CriticalPair critical_pair_of(Store& store, const Syntax& syntax,
                                            const RuleIndex& rules, const Overlap& overlap,
                                            Budget& work_budget);

/// Renames the variables to `x`, `y`, `F` and so on, and avoids the names of constructors.
void name_variables(const Syntax& syntax, Scope& scope);

/// Writers know nothing of `arithmetic_label`. So the first of these adds a constructor for each of
/// `+`, `-` and so on, and the second rewrites a term's arithmetic to use them.
[[nodiscard]] Syntax with_operators(Syntax syntax);
[[nodiscard]] Term with_operators(Store& store, const Syntax& syntax, Term term);

} // namespace codb
