#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace codb {

/// The least memory limit of this process's control groups, v1 or v2, and of those above them.
/// `root` is the folder that has `proc` and `sys`; it is empty for the real ones.
[[nodiscard]] std::optional<std::size_t> cgroup_memory_limit(const std::string& root = "");

} // namespace codb
