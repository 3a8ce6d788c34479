#pragma once

#include "read/description/file.hpp"

namespace codb {

/// Where a declaration starts, and what it names.
struct Heading {
  enum class Of : std::uint8_t {
    sort,
    extension,
    rule,
    judgement,
    inference,
    property,
    notation,
    import,
    strategy
  };

  Of of;
  Offset start;
  Span name; ///< or the quoted path
};

/// Finds the declarations of a file, in their order. Throws SyntaxError.
[[nodiscard]] std::vector<Heading> read_outline(DescriptionFile& file);

} // namespace codb
