#pragma once

#include "answer/diff/pairing.hpp"
#include "app/batch/inputs.hpp"

namespace codb {

/// What the two operands of `diff` stand for. The files of two folders are paired by their paths
/// below them. Throws UsageError.
[[nodiscard]] std::vector<InputPair> file_pairs(std::span<const InputArgument> arguments,
                                                const std::array<FolderEndings, 2>& endings);

} // namespace codb
