#pragma once

#include "notation/table.hpp"
#include "write/write.hpp"

namespace codb {

/// How the pieces of a term in some notations are set down: as plain text, or as LaTeX.
class NotationSpelling {
public:
  NotationSpelling() = default;
  NotationSpelling(const NotationSpelling&) = delete;
  NotationSpelling& operator=(const NotationSpelling&) = delete;
  virtual ~NotationSpelling() = default;

  /// As the template has it before a piece. It may be empty.
  virtual void space(std::string_view text) = 0;
  virtual void token(std::string_view text) = 0;
  /// A constructor's name, which its bracket is to touch.
  virtual void prefix_head(std::string_view name) = 0;
  virtual void name(std::string_view text, bool is_quoted) = 0;
  /// An index or a level.
  virtual void number(std::string_view digits) = 0;
  /// `is_tight` if it stands beside another hole, or at an end of its template.
  virtual void datum(const Datum& datum, bool is_quoted, bool is_tight) = 0;
  /// What is cut from a Böhm tree, or has no head normal form.
  virtual void gap(Label label) = 0;
  /// Text that goes out as it is, such as the marks around a redex.
  virtual void mark(std::string_view text) = 0;
};

/// Prints a term by `options.notations`, with brackets only where precedence needs them.
void print_in_notations(Output& out, const Subject& subject, const WriteOptions& options,
                        NotationSpelling& spelling);

} // namespace codb
