#pragma once

#include "notation/table.hpp"

namespace codb::notation {

/// A text that some notations give two readings.
struct Clash {
  std::string text;
  std::array<std::string, 2> readings; ///< in the prefix form
  const Notation* notation;            ///< the last declared of those that the text was made from
};

/// Whether a grammar is ambiguous is undecidable. But if its LR table has no conflict it is not,
/// and otherwise this tries the small texts that use the productions in conflict, smallest first.
/// An ambiguity that only a large text has is left for the reader, which refuses that text.
[[nodiscard]] std::optional<Clash> find_clash(const Table& table);

} // namespace codb::notation
