#pragma once

#include "write/forms/notated.hpp"

namespace codb {

/// Sets notations in LaTeX's math mode, with space just where their templates have it.
class LatexNotationSpelling final : public NotationSpelling {
public:
  /// `table` may be null if there are only prefix forms to spell.
  LatexNotationSpelling(Output& out, const notation::Table* table) : out_(out), table_(table) {}

  void space(std::string_view text) override;
  void token(std::string_view text) override;
  void prefix_head(std::string_view name) override;
  void name(std::string_view text, bool is_quoted) override;
  void number(std::string_view digits) override { put_word(digits); }
  void datum(const Datum& datum, bool is_quoted, bool is_tight) override;
  void gap(Label label) override { put_word(label == Label::cut ? "\\ldots" : "\\bot"); }
  void mark(std::string_view text) override { put(text, Last::sign); }

private:
  enum class Last : std::uint8_t { space, word, sign, comma, dot };

  void put(std::string_view latex, Last kind);
  void put_word(std::string_view latex);
  [[nodiscard]] bool only_starts_binders(std::string_view token) const;

  Output& out_;
  const notation::Table* table_;
  Last last_ = Last::space;
  std::size_t space_start_ = SIZE_MAX; ///< in `out_`, of the last `\;`
  /// If the last token is an operator with space before it: how to spell it should space follow.
  std::string_view operator_;
};

} // namespace codb
