#include "write/forms/notated_latex.hpp"

#include "base/text.hpp"
#include "write/forms/forms.hpp"
#include "write/latex.hpp"

namespace codb {
namespace {

constexpr std::string_view latex_word_space = "\\;";

bool is_ascii_letter(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

} // namespace

void LatexNotationSpelling::put(std::string_view latex, Last kind) {
  if (latex.empty()) return;
  const char last = out_.size() == 0 ? ' ' : out_.view().back();
  if (is_ascii_letter(last) && is_ascii_letter(latex.front())) out_.put(' '); // `\lambda x`
  out_.put(latex);
  last_ = kind;
  operator_ = {};
}

void LatexNotationSpelling::put_word(std::string_view latex) {
  if (last_ == Last::word) out_.put("\\,");
  put(latex, Last::word);
}

void LatexNotationSpelling::space(std::string_view text) {
  if (text.empty() || last_ == Last::space) return;
  if (!operator_.empty()) {
    // `a\;{+}` becomes `a + `, which TeX spaces itself, and after which it may break the line.
    out_.truncate(space_start_);
    return put(join(' ', operator_, ' '), Last::space);
  }
  if (last_ == Last::comma) return put(" ", Last::space);
  if (last_ == Last::dot) return put("\\,", Last::space);
  space_start_ = out_.size();
  put(latex_word_space, Last::space);
}

/// It tells the `\` of `\x. b` from that of `a \ b`.
bool LatexNotationSpelling::only_starts_binders(std::string_view token) const {
  using notation::Piece;
  return table_ != nullptr &&
         std::ranges::all_of(table_->notations(), [&](const notation::Notation& notation) {
           const std::vector<Piece>& pieces = notation.pieces;
           const auto is_it = [&](const Piece& piece) {
             return piece.is_token() && piece.text == token;
           };
           if (std::ranges::none_of(pieces, is_it)) return true;
           return std::ranges::none_of(std::span(pieces).subspan(1), is_it) &&
                  std::ranges::any_of(notation.binder_pieces,
                                      [](const auto& names) { return !names.empty(); });
         });
}

void LatexNotationSpelling::token(std::string_view text) {
  if (text == ",") return put(text, Last::comma);
  if (text == ".") return put(text, Last::dot);
  if (text == "(" || text == ")") return put(text, Last::sign);
  if ((text == "\\" || text == "/\\") && only_starts_binders(text))
    return put(text == "\\" ? "\\lambda" : "\\Lambda", Last::sign);
  if (is_ascii_letter(text.front()) || is_digit(text.front())) return put_word(latex_token(text));
  const bool follows_space =
      last_ == Last::space && space_start_ == out_.size() - latex_word_space.size();
  put(latex_token(text), Last::sign);
  if (follows_space) operator_ = latex_operator(text);
}

void LatexNotationSpelling::prefix_head(std::string_view name) { put_word(latex_constant(name)); }

void LatexNotationSpelling::name(std::string_view text, bool is_quoted) {
  const std::string spelt = latex_variable(text);
  put_word(is_quoted ? join(latex_token("\""), spelt, latex_token("\"")) : spelt);
}

void LatexNotationSpelling::datum(const Datum& datum, bool is_quoted, bool /*is_tight*/) {
  if (const auto* text = std::get_if<std::string>(&datum); text != nullptr && !is_quoted)
    return put_word(join("\\texttt{", latex_text(*text), '}'));
  // Without braces `f\;-1` would be spaced as a subtraction.
  const std::string spelt = latex_datum(datum);
  put_word(spelt.starts_with('-') ? join('{', spelt, '}') : spelt);
}

} // namespace codb
