#pragma once

#include "compare/difference.hpp"
#include "compare/relation.hpp"
#include "reduce/normalise.hpp"

namespace codb {

struct ComparisonRequest {
  Equality equality = Equality::beta;
  Reduction reduction{};
  // To say where terms differ, or what they both are, can take far longer than the verdict.
  bool wants_difference = true;
  bool wants_common = false;
};

struct Comparison {
  bool are_equal = false;
  std::optional<Difference> difference{}; ///< if they are not, and it was wanted
  std::optional<Term> common{};           ///< if they are, and it was wanted: what both reduce to
  /// If they are not, the normal forms, where those are known.
  std::optional<Term> whole_left{};
  std::optional<Term> whole_right{};
};

/// Compares two terms of one scope, and adds the efforts of its engines. Either verdict is proved.
/// Throws Failure if it has neither.
[[nodiscard]] Comparison compare(Store& store, Term left, Term right, ComparisonRequest question,
                                 std::vector<Effort>& efforts);

/// Compares up to alpha, and reduces nothing.
[[nodiscard]] Comparison compare_as_they_are(Store& store, Term left, Term right);

} // namespace codb
