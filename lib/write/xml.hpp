#pragma once

#include <string>
#include <string_view>

namespace codb {

/// For an attribute or an element. `text` must be UTF-8 without control characters.
[[nodiscard]] inline std::string xml_escaped(std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    switch (byte) {
    case '&': escaped += "&amp;"; break;
    case '<': escaped += "&lt;"; break;
    case '>': escaped += "&gt;"; break;
    case '"': escaped += "&quot;"; break;
    default: escaped += byte;
    }
  }
  return escaped;
}

} // namespace codb
