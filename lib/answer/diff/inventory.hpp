#pragma once

#include "answer/diff/side.hpp"

// What two inputs have besides their terms. Both must have been read to their ends.
namespace codb {

/// The definitions of one name. One of them may be missing.
struct DefinitionPair {
  const Definition* left;
  const Definition* right;
};

/// In the order of the left side, and then those that only the right has.
[[nodiscard]] std::vector<DefinitionPair> definition_pairs(const DiffSide& left,
                                                           const DiffSide& right);

/// A warning that counts the assertions and unused definitions whose text differs, since a
/// comparison of terms says nothing of those. Empty if there are none.
[[nodiscard]] Message uncompared_differences(const DiffSide& left, const DiffSide& right,
                                             bool definitions_are_compared);

} // namespace codb
