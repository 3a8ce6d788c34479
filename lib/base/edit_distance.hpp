#pragma once

#include <string_view>

namespace codb {

/// Insertions, deletions and changes of bytes, with a swap of neighbours as one.
[[nodiscard]] std::size_t edit_distance(std::string_view from, std::string_view to);

} // namespace codb
