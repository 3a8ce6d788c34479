#pragma once

#include "answer/falsify/tally.hpp"

namespace codb {

/// What has come of a property.
struct PropertyResult {
  const PropertyTest& test;
  const Tally& tally;
  std::chrono::milliseconds time_of_search;
  std::optional<StoredCase> counterexample; ///< shrunk
};

/// Shrinks any counterexample. It starts `job` afresh, so it comes before `respond`.
[[nodiscard]] PropertyResult result_of(Job& job, const PropertyTest& test, const Tally& tally);

/// For `respond`, which then has the property's place. `input` is the description.
[[nodiscard]] Question question_of(const PropertyTest& test, const Input& input);

/// `FILE: NAME: ok: 10000 cases`, or `FAILED: ` with the counterexample, or `no cases`.
void write(Reply& reply, const PropertyResult& result);

/// The places among the description's properties of those called `name`, or of all if it is empty.
[[nodiscard]] std::vector<std::size_t> properties_called(const Session& session,
                                                         std::string_view name);

} // namespace codb
