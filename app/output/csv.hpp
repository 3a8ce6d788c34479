#pragma once

#include <span>
#include <string>

namespace codb {

/// One record of RFC 4180, with its CRLF. A cell that a spreadsheet would take for a formula gets
/// an apostrophe in front, so `=1+1` is written `'=1+1`.
[[nodiscard]] std::string csv_row(std::span<const std::string> cells);

} // namespace codb
