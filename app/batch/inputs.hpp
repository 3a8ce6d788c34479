#pragma once

#include "app/options/operands.hpp"
#include "command/options/groups.hpp"
#include "session/input.hpp"

// From the operands of a command line to inputs.
namespace codb {

[[nodiscard]] bool is_folder(const InputArgument& argument);

/// Which files a folder stands for: those of the first of these three kinds that it has.
struct FolderEndings {
  std::string of_form{};            ///< such as `.sexp`, if the form is another program's
  std::vector<std::string> given{}; ///< by the user
  bool takes_usual = true;          ///< `.lam` and the like
};
[[nodiscard]] FolderEndings folder_endings(const Operands& operands, const InputOptions& options);

/// The inputs that the argument at index `place` stands for: itself, or the term files below it if
/// it is a folder. Throws UsageError if a folder cannot be listed.
[[nodiscard]] std::vector<Input> inputs_of(std::span<const InputArgument> arguments,
                                           std::size_t place, const std::string& out_dir = "",
                                           const FolderEndings& endings = {});
/// The files below a folder that have one of `endings`, in byte order, without hidden ones and
/// those in `out_dir`. With no `endings` it gives every file, and also links to folders,
/// unfollowed.
[[nodiscard]] std::vector<Input> files_below(const std::filesystem::path& folder,
                                             const std::filesystem::path& out_dir,
                                             std::span<const std::string_view> endings);
/// The inputs of all the arguments, or standard input if there are none.
[[nodiscard]] std::vector<Input> all_inputs(std::span<const InputArgument> arguments,
                                            const std::string& out_dir = "",
                                            const FolderEndings& endings = {});
/// Likewise for descriptions, where a folder stands for its files that have one of `endings`.
[[nodiscard]] std::vector<Input> description_inputs(std::span<const InputArgument> arguments,
                                                    std::span<const std::string_view> endings);

} // namespace codb
