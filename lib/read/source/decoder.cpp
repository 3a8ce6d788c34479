#include "read/source/decoder.hpp"

#include "base/failure.hpp"
#include "read/source/unicode.hpp"

#include <algorithm>
#include <array>
#include <bitset>

namespace codb {
namespace {

using namespace std::string_view_literals;

struct Mark {
  std::string_view bytes;
  std::size_t unit_size;
  bool is_big_endian;
};

// UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
constexpr std::array marks{Mark{"\xFF\xFE\0\0"sv, 4, false}, Mark{"\0\0\xFE\xFF"sv, 4, true},
                           Mark{"\xFF\xFE"sv, 2, false}, Mark{"\xFE\xFF"sv, 2, true},
                           Mark{"\xEF\xBB\xBF"sv, 1, false}};

constexpr std::int32_t replacement_character = 0xFFFD;
bool is_high_surrogate(std::int32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
bool is_low_surrogate(std::int32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }

} // namespace

void Decoder::decode(std::string_view bytes, std::string& text) {
  if (unpacks_bits_) {
    for (const char byte : bytes)
      text += std::bitset<8>(static_cast<unsigned char>(byte)).to_string();
    return;
  }
  if (unit_size_ == 1) return add_lines(bytes, text);
  held_ += bytes;
  if (unit_size_ == 0) detect_encoding(false);
  if (unit_size_ != 0) decode_held(text);
}

void Decoder::finish(std::string& text) {
  if (unit_size_ == 0) detect_encoding(true);
  decode_held(text);
  if (!held_.empty()) unicode::append(text, replacement_character);
  held_.clear();
}

/// It must not wait for more than a line, or a dialogue over pipes would hang.
void Decoder::detect_encoding(bool is_all) {
  for (const Mark& mark : marks) {
    if (held_.starts_with(mark.bytes)) {
      held_.erase(0, mark.bytes.size());
      unit_size_ = mark.unit_size;
      is_big_endian_ = mark.is_big_endian;
      return;
    }
    if (!is_all && mark.bytes.starts_with(held_)) return;
  }
  // Without a mark, UTF-16 shows by the zero byte that comes with each ASCII character.
  constexpr std::size_t bytes_examined = 16;
  const std::size_t zero = held_.find('\0');
  const bool is_utf16 = zero < bytes_examined && std::min(held_.find('\n'), zero) + 1 >= zero;
  if (!is_all && !is_utf16 && held_.size() < bytes_examined && !held_.ends_with('\n')) return;
  unit_size_ = is_utf16 ? 2 : 1;
  is_big_endian_ = zero % 2 == 0;
}

std::int32_t Decoder::unit_at(std::size_t at) const {
  std::uint32_t unit = 0;
  for (std::size_t byte = 0; byte < unit_size_; ++byte) {
    const std::size_t place = at + (is_big_endian_ ? byte : unit_size_ - 1 - byte);
    unit = unit << 8U | static_cast<unsigned char>(held_[place]);
  }
  return unit > 0x10FFFF ? replacement_character : static_cast<std::int32_t>(unit);
}

void Decoder::decode_held(std::string& text) {
  if (unit_size_ == 1) {
    add_lines(held_, text);
    return held_.clear();
  }
  std::string utf8;
  std::size_t at = 0;
  for (; at + unit_size_ <= held_.size(); at += unit_size_) {
    std::int32_t code = unit_at(at);
    if (is_high_surrogate(code)) {
      if (at + 2 * unit_size_ > held_.size()) break;
      if (const std::int32_t low = unit_at(at + unit_size_); is_low_surrogate(low)) {
        code = 0x10000 + (code - 0xD800) * 0x400 + (low - 0xDC00);
        at += unit_size_;
      }
    }
    const bool is_unpaired = is_high_surrogate(code) || is_low_surrogate(code);
    unicode::append(utf8, is_unpaired ? replacement_character : code);
  }
  held_.erase(0, at);
  add_lines(utf8, text);
}

void Decoder::add_lines(std::string_view utf8, std::string& text) {
  if (utf8.size() > 16 && utf8.find("\0\0\0"sv) != std::string_view::npos) {
    throw Failure(Code::unreadable_input, "this is not a text file: it has runs of zero bytes");
  }
  while (!utf8.empty()) {
    if (follows_carriage_return_ && utf8.front() == '\n') utf8.remove_prefix(1);
    const std::size_t carriage_return = utf8.find('\r');
    follows_carriage_return_ = carriage_return != std::string_view::npos;
    text += utf8.substr(0, carriage_return);
    if (!follows_carriage_return_) return;
    text += '\n';
    utf8.remove_prefix(carriage_return + 1);
  }
}

} // namespace codb
