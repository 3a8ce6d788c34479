#pragma once

#include "language/form.hpp"
#include "notation/table.hpp"

namespace codb {

/// The notations that the form `sexp`, `haskell` or `tree` gives to a syntax. With
/// `prints_indices`, binders are printed with no names. Both ways are read.
[[nodiscard]] std::shared_ptr<const notation::Table>
built_in_notations(const Syntax& syntax, Form form, bool prints_indices);

/// Whether those forms take this word for a constructor, or for the mark of a variable.
[[nodiscard]] bool is_built_in_head(const Syntax& syntax, std::string_view word);

} // namespace codb
