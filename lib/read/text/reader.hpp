#pragma once

#include "read/text/importer.hpp"

namespace codb {

/// Reads terms, assertions, definitions and imports in one of the readable forms.
[[nodiscard]] std::unique_ptr<ItemReader> read_text_items(Source& source,
                                                          const ReadOptions& options,
                                                          Definitions& definitions,
                                                          const Importer& importer = {});

} // namespace codb
