#pragma once

#include "read/import.hpp"
#include "read/item.hpp"

namespace codb {

/// Reads the files of definitions that one input imports, directly or not. Each is read once.
class Importer {
public:
  /// The definitions of the file that `literal` names in `source`. That file sees only `given`, and
  /// its faults and warnings go to `item`. Throws as Import does.
  [[nodiscard]] std::shared_ptr<const Definitions> read(const Source& source, Span literal,
                                                        ReadOptions options,
                                                        const Definitions* given, ParsedItem& item);

private:
  using ByIdentity = std::map<std::filesystem::path, std::shared_ptr<const Definitions>>;

  std::shared_ptr<ByIdentity> finished_ = std::make_shared<ByIdentity>();
  const Import* outer_ = nullptr; ///< for the copy that an imported file's reader has
};

} // namespace codb
