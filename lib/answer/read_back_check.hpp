#pragma once

#include "read/item.hpp"
#include "write/write.hpp"

namespace codb {

/// What was done to a term's text so that it reads back.
struct Precautions {
  bool declares_scope = false;
  bool has_brackets = false;
  std::size_t prefix_levels = 0; ///< see WriteOptions
};

void write_with(Precautions precautions, Output& out, Subject subject, WriteOptions options);

/// Writes a term, so that it surely reads back as itself.
///
/// Users' notations can be tried for clashes only on small texts, and may overlap where the sort is
/// not known: `a * b` may be a product of types or of numbers. So the text is read again. If that
/// gives another term, its scope is declared, which tells a free variable from a bare string and
/// `m[x]` from a notation's brackets. Next it is put in brackets, so that `x := 1` defines nothing.
/// Then its root is written in the prefix form, and last all of it.
/// `store` is the subject's.
Precautions write_faithfully(Store& store, Output& out, const Subject& subject,
                             const WriteOptions& options);

/// Nothing unless `text` is one term. That may still have a fault.
[[nodiscard]] std::optional<ParsedItem> only_term_in(std::string_view text,
                                                     const ReadOptions& options);
/// Up to alpha. Free variables are matched by name.
[[nodiscard]] bool is_same_term(Store& store, const ParsedItem& item, const Scope& scope,
                                Term term);

} // namespace codb
