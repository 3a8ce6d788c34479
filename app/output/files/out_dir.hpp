#pragma once

#include "app/batch/inputs.hpp"
#include "command/options/groups.hpp"

#include <map>

namespace codb {

/// Where each input's results go.
using OutputFiles = std::map<const Input*, std::filesystem::path>;
/// The ending of the file for an input's results.
using EndingFor = std::function<std::string(const std::filesystem::path& input)>;

/// Empty if `out_dir` is. Throws UsageError, before anything is written, if two inputs' results
/// would go to one place or if an output would replace an input.
[[nodiscard]] OutputFiles plan_output_files(const InputOptions& options,
                                            std::span<const Input> inputs,
                                            const std::string& out_dir,
                                            const EndingFor& ending_for);

/// Throws UsageError if `target` is one of the inputs, or a file that the options name.
void refuse_to_overwrite(const InputOptions& options, std::span<const Input> inputs,
                         const std::filesystem::path& target);

} // namespace codb
