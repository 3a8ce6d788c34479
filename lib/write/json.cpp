#include "write/json.hpp"

#include "base/text.hpp"

#include <nlohmann/json.hpp>

namespace codb {
namespace {

bool is_printable_ascii(char byte) { return byte >= ' ' && byte <= '~'; }
bool needs_backslash(char byte) { return byte == '"' || byte == '\\'; }

/// A fast path for printable ASCII. False, with nothing written, for any other text. Its loops have
/// no branches, since a lambda term has a backslash every few bytes.
bool write_if_printable(Output& out, std::string_view text) {
  unsigned others = 0;
  unsigned backslashes = 0;
  for (const char byte : text) {
    others += is_printable_ascii(byte) ? 0U : 1U;
    backslashes += needs_backslash(byte) ? 1U : 0U;
  }
  if (others > 0) return false;
  if (backslashes == 0) {
    out.put(text);
    return true;
  }
  char* target = out.extend(text.size() + backslashes).data();
  for (const char byte : text) {
    *target = '\\';
    target += needs_backslash(byte) ? 1 : 0;
    *target++ = byte;
  }
  return true;
}

} // namespace

void write_json_string(Output& out, std::string_view text) {
  out.put('"');
  while (!text.empty()) {
    // In pieces, so that a long text is not held twice more.
    std::size_t length = std::min<std::size_t>(text.size(), 1U << 16U);
    while (length < text.size() && is_continuation_byte(text[length])) ++length;
    const std::string_view piece = text.substr(0, length);
    text.remove_prefix(length);
    if (write_if_printable(out, piece)) continue;
    const std::string quoted =
        nlohmann::json(piece).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    // JSON allows the control characters from U+007F to U+009F raw, but terminals act on them.
    for (std::size_t at = 1; at + 1 < quoted.size(); ++at) {
      const bool is_high_control =
          quoted[at] == '\xC2' && static_cast<unsigned char>(quoted[at + 1]) < 0xA0;
      if (!is_high_control && quoted[at] != '\x7F') {
        out.put(quoted[at]);
        continue;
      }
      const auto code = static_cast<unsigned char>(quoted[is_high_control ? ++at : at]);
      out.put(join("\\u00", code / 16, "0123456789abcdef"[code % 16]));
    }
  }
  out.put('"');
}

} // namespace codb
