#include "write/latex.hpp"
#include "base/text.hpp"
#include "write/forms/infix.hpp"
#include "write/forms/namer.hpp"
#include "write/forms/notated_latex.hpp"

namespace codb {
namespace {

class LatexSpelling {
public:
  static constexpr bool merges_lambdas = true;
  static constexpr std::string_view space = "\\,";
  static constexpr std::string_view comma = ", ";
  static constexpr std::string_view dot = ".\\,";
  static constexpr std::string_view end_lambda = dot;

  LatexSpelling(Output& out, const Subject& subject, const WriteOptions& options)
      : out_(out), names_(subject, options.keeps_names) {}

  void start_lambda() { out_.put("\\lambda "); }
  void bind(Term body, Width count, Hint hint) { names_.bind(body, count, hint); }
  void binder(Level level) { out_.put(latex_variable(names_.name(level))); }
  void variable(Level level, Width /*scope*/) { binder(level); }
  void word(std::string_view name) { out_.put(latex_constant(name)); }
  void gap(Label label) { out_.put(label == Label::cut ? "\\ldots" : "\\bot"); }

  void datum(const Datum& datum) { out_.put(latex_datum(datum)); }

private:
  Output& out_;
  Namer names_;
};

void write_latex_scope(Output& out, const Subject& subject) {
  for (const Variable& variable : subject.scope) {
    out.put(latex_variable(variable.name));
    if (shows_kind(subject.syntax, variable)) {
      out.put(" : ");
      out.put(latex_constant(subject.syntax.text(variable.kind)));
    }
    out.put(&variable == &subject.scope.back() ? " \\vdash " : ", ");
  }
}

} // namespace

std::string latex_datum(const Datum& datum) {
  if (std::holds_alternative<std::int64_t>(datum)) return datum_text(datum);
  return join("\\texttt{", latex_text(datum_text(datum)), '}');
}

void write_latex(Output& out, const Subject& subject, const WriteOptions& options) {
  if (!subject.scope_is_inferred) write_latex_scope(out, subject);
  WriteOptions underlining = options;
  underlining.mark_start = options.marks_are_brackets ? "\\underline{(" : "\\underline{";
  underlining.mark_end = options.marks_are_brackets ? ")}" : "}";
  if (options.notations == nullptr)
    return InfixPrinter<LatexSpelling>(out, subject, underlining).run();
  LatexNotationSpelling spelling(out, options.notations);
  print_in_notations(out, subject, underlining, spelling);
}

} // namespace codb
