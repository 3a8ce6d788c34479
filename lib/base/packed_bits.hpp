#pragma once

#include <climits>
#include <string>
#include <string_view>

namespace codb {

/// The digits 0 and 1 as bytes, highest bit first. Zeros fill the last byte.
[[nodiscard]] inline std::string packed_bits(std::string_view digits) {
  std::string bytes;
  for (std::size_t start = 0; start < digits.size(); start += CHAR_BIT) {
    unsigned byte = 0;
    for (std::size_t at = start; at < start + CHAR_BIT; ++at)
      byte = byte << 1U | (at < digits.size() && digits[at] == '1' ? 1U : 0U);
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

} // namespace codb
