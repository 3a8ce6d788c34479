#pragma once

#include "app/repl/line_editor.hpp"
#include "app/repl/prompt.hpp"

#include <deque>

namespace codb {

/// Without the blanks at its ends.
[[nodiscard]] std::string_view trimmed(std::string_view line);
/// As far as the first blank.
[[nodiscard]] std::string_view first_word_of(std::string_view line);

/// The lines that are typed at the prompt or piped to it. It joins those of an unfinished item.
class TypedLines {
public:
  explicit TypedLines(const Prompt& prompt);

  /// Nothing at the end of the input.
  [[nodiscard]] std::optional<std::string> next(const std::string& shown = "codb> ");
  /// Of the line that was read last, from 1.
  [[nodiscard]] std::uint64_t number() const { return number_; }

  /// `start`, with as many more lines as its item takes. Nothing if that is interrupted.
  [[nodiscard]] std::optional<std::string> finish_item(const std::string& start);

private:
  const Prompt& prompt_;
  LineEditor editor_;
  bool is_interactive_;
  std::uint64_t number_ = 0;
  std::deque<std::string> put_back_; ///< read ahead, but no part of the item
};

} // namespace codb
