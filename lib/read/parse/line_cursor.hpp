#pragma once

#include "read/parse/scanner.hpp"

namespace codb {

/// The rest of a scanner's line, as PEGTL's input for rules that never pass a line end. Every line
/// has one as a sentinel, so no rule tests for the end of the text, and the position fits a
/// register.
class LineCursor {
public:
  /// `input` must not be empty. It stays where it is.
  explicit LineCursor(const Scanner& input)
      : input_(input), start_(input.current()), start_offset_(input.offset()), current_(start_) {}

  [[nodiscard]] Offset offset() const { return offset_of(current_); }

  [[nodiscard]] bool holds(grammar::named_lambda_terms question) const {
    return input_.holds(question);
  }
  [[nodiscard]] bool holds(grammar::latex question) const { return input_.holds(question); }

  // What PEGTL asks of an input, for rules that look at one byte at a time.
  struct Passed : Span {
    Passed(const char* begin, const LineCursor& cursor)
        : Span{cursor.offset_of(begin), static_cast<std::uint32_t>(cursor.current_ - begin)} {}
  };
  using iterator_t = const char*;
  using action_t = Passed;
  using eol_t = Scanner::eol_t;

  template <tao::pegtl::rewind_mode mode> [[nodiscard]] auto mark() {
    return tao::pegtl::internal::marker<iterator_t, mode>(current_);
  }
  [[nodiscard]] static bool empty() { return false; }
  [[nodiscard]] char peek_char() const { return *current_; }
  void bump_in_this_line(std::size_t count) { current_ += count; }

private:
  [[nodiscard]] Offset offset_of(const char* place) const {
    return start_offset_ + static_cast<Offset>(place - start_);
  }

  const Scanner& input_;
  const char* start_;
  Offset start_offset_;
  const char* current_;
};

} // namespace codb
