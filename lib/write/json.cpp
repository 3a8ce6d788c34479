#include "write/json.hpp"

#include "base/text.hpp"

#include <array>
#include <nlohmann/json.hpp>

namespace codb {
namespace {

// What a byte needs in a string, as bits.
constexpr std::uint8_t needs_backslash = 1;
constexpr std::uint8_t needs_more = 2; ///< it is not printable ASCII

constexpr auto needs_of_byte = [] {
  std::array<std::uint8_t, UINT8_MAX + 1> table{};
  table.fill(needs_more);
  for (std::size_t byte = ' '; byte <= '~'; ++byte)
    table.at(byte) = byte == '"' || byte == '\\' ? needs_backslash : 0;
  return table;
}();

/// A fast path for printable ASCII. False, with nothing written, for any other text. Its loop has
/// no branch, since a lambda term has a backslash every few bytes.
bool write_if_printable(Output& out, std::string_view text) {
  const std::size_t start = out.size();
  char* const first = out.extend(2 * text.size()).data();
  char* target = first;
  unsigned all_needs = 0;
#pragma GCC unroll 4
  for (const char byte : text) {
    const std::uint8_t needs = needs_of_byte[static_cast<unsigned char>(byte)];
    all_needs |= needs;
    *target = '\\';
    target += needs & needs_backslash;
    *target++ = byte;
  }
  const bool is_printable = (all_needs & needs_more) == 0;
  out.truncate(is_printable ? start + static_cast<std::size_t>(target - first) : start);
  return is_printable;
}

[[gnu::noinline]] void write_with_any_escapes(Output& out, std::string_view text) {
  const std::string quoted =
      nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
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

} // namespace

[[gnu::noinline]] void write_json_string(Output& out, std::string_view text) {
  out.put('"');
  while (!text.empty()) {
    // In pieces, so that a long text is not held twice more.
    std::size_t length = std::min<std::size_t>(text.size(), 1U << 16U);
    while (length < text.size() && is_continuation_byte(text[length])) ++length;
    const std::string_view piece = text.substr(0, length);
    text.remove_prefix(length);
    if (!write_if_printable(out, piece)) write_with_any_escapes(out, piece);
  }
  out.put('"');
}

} // namespace codb
