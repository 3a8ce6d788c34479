#pragma once

#include "language/form.hpp"
#include "notation/table.hpp"
#include "read/source/diagnostic.hpp"

#include <map>

namespace codb {

/// Notices text in the form `sexp`, `haskell` or `tree` that is being read in another. Some of it
/// is well formed there too: `Lam (Var 0)` is an application of free names to a numeral.
class ForeignText {
public:
  explicit ForeignText(const Syntax& syntax) : syntax_(&syntax) {}

  /// Adds a warning if all of `text` is one term in such a form. An input gets only one.
  void about(std::string_view text, const Location& location, std::vector<Diagnostic>& diagnostics);
  /// For text that is known to be in `form`.
  void warn(Form form, const Location& location, std::vector<Diagnostic>& diagnostics);
  void silence() { has_warned_ = true; }
  [[nodiscard]] bool has_warned() const { return has_warned_; }

private:
  [[nodiscard]] bool is_term_in(Form form, std::string_view text);

  const Syntax* syntax_;
  std::map<Form, std::shared_ptr<const notation::Table>> tables_; ///< those that have been needed
  bool has_warned_ = false;
};

} // namespace codb
