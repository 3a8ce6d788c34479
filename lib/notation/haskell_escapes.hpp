#pragma once

#include <array>
#include <string_view>

// How Haskell's `show` writes a control character in a string.
namespace codb::notation {

/// For the characters from `\a` to `\r`, in order.
constexpr std::string_view haskell_escape_letters = "abtnvfr";

/// Such as `NUL`; empty if `byte` is no control character.
[[nodiscard]] constexpr std::string_view haskell_control_name(char byte) {
  constexpr std::array<std::string_view, 32> names{
      "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",
      "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
      "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US"};
  const auto code = static_cast<unsigned char>(byte);
  if (code == 0x7F) return "DEL";
  return code < names.size() ? names.at(code) : "";
}

} // namespace codb::notation
