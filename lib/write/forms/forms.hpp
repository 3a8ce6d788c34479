#pragma once

#include "write/write.hpp"

// One writer for each form of output, and the pieces that several of them share. `write_term`
// chooses among them. Those in cited/ are the notations of the paper and of the work that it cites.
namespace codb {

void write_named(Output& out, const Subject& subject, const WriteOptions& options);
/// By `options.notations`.
void write_notated(Output& out, const Subject& subject, const WriteOptions& options);
/// `index` and `level`.
void write_nameless(Output& out, const Subject& subject, const WriteOptions& options);
void write_latex(Output& out, const Subject& subject, const WriteOptions& options);
void write_codb(Output& out, const Subject& subject, const WriteOptions& options);
void write_blc(Output& out, const Subject& subject, const WriteOptions& options);
void write_paper(Output& out, const Subject& subject, const WriteOptions& options);
void write_maps(Output& out, const Subject& subject, const WriteOptions& options);
void write_hash(Output& out, const Subject& subject);
void write_ski(Output& out, const Subject& subject, const WriteOptions& options);
void write_ordered(Output& out, const Subject& subject, const WriteOptions& options);
/// `adbmal` and `shifts`.
void write_with_scope_ends(Output& out, const Subject& subject, const WriteOptions& options);

/// `f, m: [tm]tm |- `, or nothing for the empty scope.
void write_scope(Output& out, const Syntax& syntax, const Scope& scope);
inline void write_scope(Output& out, const Subject& subject) {
  write_scope(out, subject.syntax, subject.scope);
}
/// Whether the scope gives this variable's kind. In the lambda calculus `tm` goes without saying.
[[nodiscard]] bool shows_kind(const Syntax& syntax, const Variable& variable);

/// As `Thinning::digits`.
void write_digits(Output& out, Thinning thinning);

/// A number, or a string with JSON's escapes.
void write_datum(Output& out, const Datum& datum);
[[nodiscard]] std::string datum_text(const Datum& datum);
[[nodiscard]] std::string latex_datum(const Datum& datum);

[[nodiscard]] inline std::string_view lambda_sign(const WriteOptions& options) {
  return options.unicode ? "λ" : "\\";
}

/// How the forms `index` and `level` number a variable.
[[nodiscard]] inline std::uint32_t position_of(Level level, Width scope,
                                               const WriteOptions& options) {
  return options.base +
         (options.form == Form::level ? number_of(level) : number_of(index_of(level, scope)));
}

} // namespace codb
