#pragma once

#include "base/failure.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace codb {

/// A range of some input, with enough of its first line to show it. Lines and columns count from 1,
/// and a column is one Unicode code point.
struct Location {
  std::string source;
  std::uint64_t line = 0; ///< 0 for the input as a whole
  std::uint64_t column = 0;
  /// Just past the last character. Where something is missing, the range is empty.
  std::uint64_t end_line = 0;
  std::uint64_t end_column = 0;
  std::string excerpt;
  std::size_t caret = 0; ///< the byte of `excerpt` at which the range starts

  /// An input as a whole.
  [[nodiscard]] static Location of_input(std::string source);
  /// For a fault that belongs to no input, such as a wrong option.
  [[nodiscard]] static Location of_run() { return of_input("codb"); }
  /// `FILE:LINE`.
  [[nodiscard]] std::string file_and_line() const;
};

enum class Severity : std::uint8_t { warning, error };

/// An error or a warning, with the token, name or item that it is about.
struct Diagnostic {
  Severity severity;
  Location location;
  Message message;
  Code code;

  [[nodiscard]] static Diagnostic warning(Code code, Location location, Message message) {
    return {Severity::warning, std::move(location), std::move(message), code};
  }
  [[nodiscard]] static Diagnostic error(Location location, const Failure& failure) {
    return {Severity::error, std::move(location), failure.message(), failure.code()};
  }
};

/// `FILE:LINE:COLUMN: error: ...`, then the line and a caret.
[[nodiscard]] std::string render(const Diagnostic& diagnostic, Advisor advisor, bool in_colour);

/// Valid UTF-8 without control characters, which a terminal or an XML parser would act on.
[[nodiscard]] std::string printable(std::string_view text);

/// Bytes from the start of the decoded input. In WebAssembly, which has no streams, 32 bits do.
using Offset = std::size_t;
constexpr Offset no_offset = SIZE_MAX; ///< after every other

/// A range of the decoded input.
struct Span {
  Offset offset = 0;
  std::uint32_t length = 0;

  [[nodiscard]] Offset end() const { return offset + length; }
};

/// A fault in the text being read, before it is given a line and a column.
class SyntaxError : public Failure {
public:
  /// A span with no length stands for the word or sign that starts there; see Source::locate.
  SyntaxError(Code code, Span span, const Message& message) : Failure(code, message), span_(span) {}
  SyntaxError(Span span, const Failure& failure) : Failure(failure), span_(span) {}

  [[nodiscard]] Span span() const { return span_; }
  [[nodiscard]] Offset offset() const { return span_.offset; }

private:
  Span span_;
};

} // namespace codb
