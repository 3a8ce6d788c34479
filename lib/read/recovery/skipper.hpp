#pragma once

#include "read/parse/scanner.hpp"

namespace codb {

struct SkippedItem {
  SyntaxError error; ///< the one given, or the unclosed bracket that caused it
  bool is_assertion = false;
  bool looks_like_latex = false;
  bool has_lean_let = false; ///< a `let x :=` in it has only now proved to have no `in`
};

/// Error recovery: finds the end of a faulty item by its brackets and its layout alone, and notes
/// any signs that it could be read in another way.
[[nodiscard]] SkippedItem skip_item(Scanner& input, const SyntaxError& error);

} // namespace codb
