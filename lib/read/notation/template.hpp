#pragma once

#include "notation/notation.hpp"

namespace codb {

/// A name that a notation's head declares, and what its hole stands for.
struct TemplateHole {
  std::string name;
  notation::Piece piece;
};

/// A notation as it is declared.
struct DeclaredNotation {
  notation::Notation notation; ///< with no pieces yet
  /// One name may be that of several binders.
  std::vector<TemplateHole> holes;
  std::string text; ///< of the template
  std::optional<notation::Precedence> precedence{};
  notation::Associativity associativity = notation::Associativity::none;
  bool is_judgement = false;
};

/// Reads the template. Throws Failure unless a text in this notation would say all of its term.
[[nodiscard]] notation::Notation notation_of(DeclaredNotation declared, const Syntax& syntax);

} // namespace codb
