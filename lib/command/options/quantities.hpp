#pragma once

#include <cstdint>
#include <string>

// The numbers that options take. Each throws UsageError, naming `option`.
namespace codb {

/// `1000`, `1_000` or `1e3`.
[[nodiscard]] std::uint64_t read_count(const std::string& option, const std::string& text);
/// A count that is the size of a term.
[[nodiscard]] std::uint32_t read_nodes(const std::string& option, const std::string& text);
/// `4096`, `500M`, `1.5GB` or `2GiB`; the units are powers of 1024.
[[nodiscard]] std::uint64_t read_size(const std::string& option, const std::string& text);
/// `2`, `0.5` or `2s`.
[[nodiscard]] double read_seconds(const std::string& option, const std::string& text);

/// As `read_count` takes it: "1000", but "1e8".
[[nodiscard]] std::string count_text(std::uint64_t count);

} // namespace codb
