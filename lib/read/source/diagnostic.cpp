#include "read/source/diagnostic.hpp"

#include "base/text.hpp"
#include "read/source/unicode.hpp"

namespace codb {
namespace {

std::string styled(std::string_view text, std::string_view style, bool in_colour) {
  return in_colour ? join("\x1b[", style, 'm', text, "\x1b[0m") : std::string(text);
}

} // namespace

Location Location::of_input(std::string source) {
  Location whole;
  whole.source = std::move(source);
  return whole;
}

std::string Location::file_and_line() const {
  return line == 0 ? printable(source) : join(printable(source), ':', line);
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const unicode::Character next = unicode::first_of(text);
    if (next.code == '\t' || next.code == '\n') safe += ' ';
    else safe += unicode::is_printable(next.code) ? text.substr(0, next.length) : "\uFFFD";
    text.remove_prefix(next.length);
  }
  return safe;
}

std::string render(const Diagnostic& diagnostic, Advisor advisor, bool in_colour) {
  const Location& where = diagnostic.location;
  const bool is_error = diagnostic.severity == Severity::error;
  const std::string_view colour = is_error ? "1;31" : "1;35";
  const std::string place =
      join(where.file_and_line(), where.line == 0 ? "" : join(':', where.column), ':');
  std::string text = join(styled(place, "1", in_colour), ' ',
                          styled(is_error ? "error:" : "warning:", colour, in_colour), ' ',
                          printable(diagnostic.message.worded_by(advisor)), '\n');
  if (where.excerpt.empty()) return text;
  const std::string before = printable(std::string_view(where.excerpt).substr(0, where.caret));
  return join(text, "  ", printable(where.excerpt), "\n  ",
              std::string(unicode::display_width(before), ' '), styled("^", colour, in_colour),
              '\n');
}

} // namespace codb
