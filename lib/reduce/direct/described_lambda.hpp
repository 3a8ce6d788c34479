#pragma once

#include "reduce/as_lambda.hpp"
#include "reduce/direct/evaluator.hpp"

namespace codb::direct {

/// Takes the terms of a described lambda calculus to the direct evaluator and back. That
/// substitutes nothing, so it is several times as fast as rewriting by the rule for beta.
class DescribedLambda {
public:
  explicit DescribedLambda(LambdaRules rules) : rules_(rules) {}

  /// The normal form of the one term of `program`, without the names of its binders. Nothing if it
  /// has another constructor or a spine, or if the evaluator gives up.
  [[nodiscard]] std::optional<Term> normalise(Store& store, const DeBruijn& program,
                                              Width free_variables, DirectEvaluator::Fuel fuel);

private:
  [[nodiscard]] bool translate(const DeBruijn& program);
  [[nodiscard]] Term translate_back(Store& store, const DeBruijn& normal, Width scope);
  [[nodiscard]] Term lambda_around(Store& store, Term body) const;

  LambdaRules rules_;
  DirectEvaluator evaluator_;
  // Both are bounded, as the evaluator's own arrays are.
  DeBruijn translated_;
  std::vector<Term> terms_; ///< a stack
};

} // namespace codb::direct
