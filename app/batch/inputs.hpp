#pragma once

#include "app/options/options.hpp"
#include "session/input.hpp"

// From the operands of a command line to inputs.
namespace codb {

[[nodiscard]] bool is_folder(const InputArgument& argument);

/// The inputs that the argument at index `place` stands for: itself, or the term files below it if
/// it is a folder. Throws UsageError if a folder cannot be listed.
[[nodiscard]] std::vector<Input> inputs_of(std::span<const InputArgument> arguments,
                                           std::size_t place, const std::string& out_dir = "");
/// The files below a folder that have one of `endings`, in byte order, without hidden ones and
/// those in `out_dir`. With no `endings` it gives every file, and also links to folders,
/// unfollowed.
[[nodiscard]] std::vector<Input> files_below(const std::filesystem::path& folder,
                                             const std::filesystem::path& out_dir,
                                             std::span<const std::string_view> endings);
/// The inputs of all the arguments, or standard input if there are none.
[[nodiscard]] std::vector<Input> all_inputs(std::span<const InputArgument> arguments,
                                            const std::string& out_dir = "");

} // namespace codb
