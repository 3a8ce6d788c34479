#pragma once

#include "base/failure.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace codb {

/// A place in some input, with enough of its line to show it.
struct Location {
  std::string source;
  std::uint64_t line = 0; ///< 0 for the input as a whole
  std::uint64_t column = 0;
  std::string excerpt;
  std::size_t caret = 0; ///< the byte of `excerpt` that is meant

  /// `FILE:LINE`.
  [[nodiscard]] std::string file_and_line() const;
};

enum class Severity : std::uint8_t { warning, error };

struct Diagnostic {
  Severity severity;
  Location location;
  Message message;
};

/// `FILE:LINE:COLUMN: error: ...`, then the line and a caret.
[[nodiscard]] std::string render(const Diagnostic& diagnostic, Advisor advisor, bool in_colour);

/// Valid UTF-8 without control characters, which a terminal or an XML parser would act on.
[[nodiscard]] std::string printable(std::string_view text);

/// Bytes from the start of the decoded input.
using Offset = std::uint64_t;

/// A stretch of the input.
struct Span {
  Offset offset = 0;
  std::uint32_t length = 0;

  [[nodiscard]] Offset end() const { return offset + length; }
};

/// A fault in the text being read, before it is given a line and a column.
class SyntaxError : public Failure {
public:
  SyntaxError(Offset offset, const Message& message, Reason reason = Reason::bad_input)
      : Failure(reason, message), offset_(offset) {}

  [[nodiscard]] Offset offset() const { return offset_; }

private:
  Offset offset_;
};

} // namespace codb
