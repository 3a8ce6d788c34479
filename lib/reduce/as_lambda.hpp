#pragma once

#include "language/rule.hpp"
#include "term/term.hpp"

#include <optional>
#include <span>

namespace codb {

/// The two constructors of a lambda calculus, built in or described.
struct LambdaLabels {
  Label app;
  Label lam;
};

/// Rules that are just beta and perhaps eta, under the user's own names.
struct LambdaRules {
  LambdaLabels labels;
  bool has_eta;
};

/// Nothing if they are any others. It adds their sides to `store`.
[[nodiscard]] std::optional<LambdaRules> as_lambda_rules(Store& store, std::span<const Rule> rules);

/// A described term with the built-in labels in place of its own, so that the engines for lambda
/// terms can normalise it.
struct AsLambda {
  Term term;
  LambdaLabels described;
  bool has_eta;

  [[nodiscard]] std::optional<Term> translate_back(Store& store, Term lambda_term) const;
};

/// Nothing, unless the only rules are beta and perhaps eta, and the term has only their two
/// constructors.
[[nodiscard]] std::optional<AsLambda> as_lambda(Store& store, Term term,
                                                std::span<const Rule> rules);

} // namespace codb
