#pragma once

#include "compare/compare.hpp"

namespace codb {

/// Compares two lambda terms by three provers that take turns, so that one which leads nowhere
/// costs only a constant factor:
///
///   by normal forms   normalises both sides; best for small terms, and those with much sharing
///   by values         ValueProver; best for long computations, since it builds no term
///   by nodes          NodeProver; best for recursive programs, which may have no normal form
///
/// Each has the step limit to itself. Throws Failure if none can decide.
[[nodiscard]] Comparison contest(Store& store, Term left, Term right,
                                 const ComparisonRequest& question, std::vector<Effort>& efforts);

} // namespace codb
