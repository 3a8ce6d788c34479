#pragma once

#include "app/options/flags.hpp"

namespace codb {

/// The files, folders and texts that a command line names.
struct Operands {
  std::vector<InputArgument> arguments;
  std::vector<std::string> endings; ///< of `--ext`, in lower case and with their dots

  /// The operands themselves, and `-e`.
  void declare(Flags& flags);
  /// The same and `--ext`, for a command that reads folders of terms.
  void declare_with_endings(Flags& flags);
};

} // namespace codb
