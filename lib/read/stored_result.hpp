#pragma once

#include "base/failure.hpp"

#include <optional>

// Output can be read back as input, and that includes the results that say why there is no term.
// Those formats keep only prose, or only a coarse status, so the reason has to be recovered from
// codb's own wording. This is the one place that does so, and it must know that of every release.
namespace codb {

/// For the line `-- no result: MESSAGE`.
[[nodiscard]] Failure failure_in_stored_line(std::string_view message);

/// For a JSON record with these fields. Nothing unless `status` is that of a failure.
[[nodiscard]] std::optional<Code> code_of_stored_record(std::string_view status,
                                                        std::string_view message);

} // namespace codb
