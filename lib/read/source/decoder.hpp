#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace codb {

/// Turns UTF-8, UTF-16 or UTF-32, with any line ends, into UTF-8 with '\n' and no byte-order mark.
/// It takes the bytes in pieces of any size, and holds back only what it cannot yet decode.
class Decoder {
public:
  /// Throws Failure if the bytes are not text at all.
  void decode(std::string_view bytes, std::string& text);
  void finish(std::string& text);
  /// From now on each byte becomes eight digits, the highest bit first.
  void unpack_bits() { unpacks_bits_ = true; }

private:
  void detect_encoding(bool is_all);
  void decode_held(std::string& text);
  [[nodiscard]] std::int32_t unit_at(std::size_t at) const;
  void add_lines(std::string_view utf8, std::string& text);

  std::string held_;
  std::size_t unit_size_ = 0; ///< 1, 2 or 4 bytes, once it is known
  bool unpacks_bits_ = false;
  bool is_big_endian_ = false;
  bool follows_carriage_return_ = false;
};

} // namespace codb
