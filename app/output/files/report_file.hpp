#pragma once

#include "app/options/operands.hpp"
#include "command/exit_status.hpp"
#include "command/options/groups.hpp"

namespace codb {

/// `--junit`.
void declare_report_file(Flags& flags, std::string& file);

/// Calls `run`, which ends by writing a JUnit report to `file`, if that is not empty. If it
/// fails or is killed, an earlier run's report is not left there to be taken for this one's.
///
/// Throws UsageError first if the report would replace an input, or a file that is neither empty
/// nor XML.
[[nodiscard]] Outcome with_report_file(const std::string& file, const Operands& operands,
                                       const InputOptions& input,
                                       const std::function<Outcome()>& run);

} // namespace codb
