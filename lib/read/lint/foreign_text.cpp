#include "read/lint/foreign_text.hpp"

#include "base/text.hpp"
#include "read/notation/built_in.hpp"
#include "read/notation/term_parser.hpp"

namespace codb {

void ForeignText::about(std::string_view text, const Location& location,
                        std::vector<Diagnostic>& diagnostics) {
  // A lone word is a variable in any form.
  if (has_warned_ || text.find_first_of(" ([{") == std::string_view::npos) return;
  const auto is_in = [&](Form form) {
    if (is_term_in(form, text)) warn(form, location, diagnostics);
    return has_warned_;
  };
  // Haskell's constructors start with a capital. So `app(f, a)` is left to the prefix form.
  const std::size_t head = text.find_first_not_of("( ");
  const bool has_capital = head != std::string_view::npos && text[head] >= 'A' && text[head] <= 'Z';
  if (has_capital && is_in(Form::haskell)) return;
  if (text.starts_with('(') || text.starts_with("'(")) is_in(Form::sexp);
  else if (text.starts_with('[') || text.starts_with('{')) is_in(Form::tree);
}

void ForeignText::warn(Form form, const Location& location, std::vector<Diagnostic>& diagnostics) {
  if (std::exchange(has_warned_, true)) return;
  Message what = join("a syntax tree in JSON", Advice::read_as_tree);
  if (form == Form::sexp) what = join("a syntax tree as an S-expression", Advice::read_as_sexp);
  if (form == Form::haskell)
    what = join("a syntax tree as Haskell shows it", Advice::read_as_haskell);
  diagnostics.push_back(
      Diagnostic::warning(Code::suspicious_syntax, location, join("this looks like ", what)));
}

/// Names are not resolved, so an index may be out of scope.
bool ForeignText::is_term_in(Form form, std::string_view text) {
  std::shared_ptr<const notation::Table>& table = tables_[form];
  if (!table) table = built_in_notations(*syntax_, form, false);
  ReadOptions options;
  options.syntax = syntax_;
  options.form = form;
  options.notations = table.get();
  const Definitions none;
  try {
    const std::unique_ptr<Source> source = Source::of_text("", text);
    Scanner input(*source, options);
    Builder builder(*source, options, none);
    return input.start_item() && NotatedTermParser(input, builder).parse();
  } catch (const Failure&) {
    return false; // it is only advice, and the item has its own result
  }
}

} // namespace codb
