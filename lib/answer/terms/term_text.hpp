#pragma once

#include "answer/read_back_check.hpp"

#include <span>

namespace codb {

/// A term's text, in which its subterms can be found.
///
/// To find one, the term is printed again with a mark that writes nothing, and only notes where it
/// is. So no character of the text is taken for anything, and the cost is that of printing.
class TermText {
public:
  /// Writes it as `write_faithfully` does. What `subject` refers to must outlive this.
  TermText(Store& store, const Subject& subject, const WriteOptions& options);

  [[nodiscard]] std::string_view view() const { return text_.view(); }

  /// The code points of the subterm at `position`, with its brackets. One that has no text of its
  /// own gets those of the nearest that has: the name that it is folded into, or all of `\x y. y`
  /// for its inner lambda.
  [[nodiscard]] TextRange range_of(std::span<const std::uint32_t> position) const;

private:
  [[nodiscard]] bool is_folded(Term part) const;
  /// Nothing if a mark there would change the text.
  [[nodiscard]] std::optional<TextRange> bytes_of(std::span<const std::uint32_t> position) const;
  [[nodiscard]] TextRange in_code_points(TextRange bytes) const;

  Store& store_;
  Subject subject_;
  WriteOptions options_;
  Output text_;
  Precautions precautions_;
};

} // namespace codb
