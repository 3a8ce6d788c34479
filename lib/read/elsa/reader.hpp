#pragma once

#include "read/item.hpp"

namespace codb {

/// Whether `source` is an `.lc` file in Elsa's language, which `options` allow.
[[nodiscard]] bool is_elsa_file(Source& source, const ReadOptions& options);

/// Each `eval` or `conf` becomes a chain. Elsa unfolds definitions as a step of its own, so defined
/// names stay free, with their definitions as the terms to substitute. If the file has a fault, the
/// items are only its faults.
[[nodiscard]] std::unique_ptr<ItemReader>
read_elsa_items(Source& source, const ReadOptions& options, Definitions& definitions);

} // namespace codb
