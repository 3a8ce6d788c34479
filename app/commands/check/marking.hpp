#pragma once

#include "app/commands/check/verdict.hpp"

namespace codb {

struct MarkingOptions {
  std::vector<InputArgument> tests;
  unsigned threads = 0;
  std::string folder;
  std::string junit_file;
  bool csv = false;
};

/// Judges the assertions of the inputs once for each file below the folder, and writes a line for
/// each file. Throws UsageError if the assertions or the folder are at fault.
[[nodiscard]] Outcome mark_folder(const Session& session, const Standards& standards,
                                  const MarkingOptions& options);

} // namespace codb
