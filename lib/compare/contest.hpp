#pragma once

#include "compare/compare.hpp"

namespace codb {

/// Compares two lambda terms by three provers that share the work: by normal forms, by values and
/// by nodes. So a way that leads nowhere costs only a constant factor. Each has the step limit to
/// itself. Throws Failure if none can decide.
[[nodiscard]] Comparison contest(Store& store, Term left, Term right,
                                 const ComparisonRequest& question, std::vector<Effort>& efforts);

} // namespace codb
