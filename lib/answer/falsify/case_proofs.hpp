#pragma once

#include "answer/falsify/property_test.hpp"

namespace codb {

/// Shows why the premises hold of a counterexample, and where the conclusion fails: in lines of
/// text, or else in fields of `record`.
void write_case_proofs(Reply& reply, const PropertyTest& test, std::span<const Term> terms,
                       JsonObject* record);

} // namespace codb
