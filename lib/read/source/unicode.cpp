#include "read/source/unicode.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <utf8proc.h>

namespace codb::unicode {
namespace {

constexpr std::int32_t curly_apostrophe = 0x2019; // what a word processor makes of a prime

bool is_in(std::int32_t code, utf8proc_category_t first, utf8proc_category_t last) {
  const utf8proc_category_t category = utf8proc_category(code);
  return category >= first && category <= last;
}

bool is_prime(std::int32_t code) {
  return code == '\'' || code == curly_apostrophe || (code >= 0x2032 && code <= 0x2034) ||
         code == 0x2057;
}

/// Modifier letters, such as subscripts, belong to the letter before them.
bool is_full_letter(std::int32_t code) {
  return is_in(code, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_LO) &&
         utf8proc_category(code) != UTF8PROC_CATEGORY_LM;
}

bool fits_in_name(std::int32_t code) {
  // The categories from Lu to No are the letters, the marks and the numbers.
  return code == '_' || code == '-' || code == '?' || code == '{' || code == '}' ||
         is_prime(code) || is_invisible(code) ||
         (code > 0 && is_in(code, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_NO));
}

/// The offset of the first character that `is_wanted`.
std::optional<std::size_t> find_character(std::string_view text, auto is_wanted) {
  for (std::size_t at = 0; at < text.size();) {
    const Character next = first_of(text.substr(at));
    if (is_wanted(next.code)) return at;
    at += next.length;
  }
  return std::nullopt;
}

void for_each_character(std::string_view text, auto visit) {
  find_character(text, [&](std::int32_t code) {
    visit(code);
    return false;
  });
}

/// Before 2.11.2, utf8proc drops U+11A7 after a Hangul syllable. That letter combines with nothing,
/// so the text on each side of it can be done apart.
std::string normalised(std::string_view text, decltype(&utf8proc_NFC) normalise) {
  constexpr std::string_view dropped = "\u11A7";
  std::string whole;
  while (true) {
    const std::string piece(text.substr(0, text.find(dropped)));
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> normal(
        normalise(reinterpret_cast<const utf8proc_uint8_t*>(piece.c_str())), &std::free);
    if (!normal) throw std::bad_alloc();
    whole += reinterpret_cast<const char*>(normal.get());
    if (piece.size() == text.size()) return whole;
    whole += dropped;
    text.remove_prefix(piece.size() + dropped.size());
  }
}

} // namespace

Character first_of(std::string_view text) {
  std::int32_t code = 0;
  const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                       static_cast<utf8proc_ssize_t>(text.size()), &code);
  if (length <= 0) return {Character::invalid, 1};
  return {code, static_cast<std::size_t>(length)};
}

void append(std::string& text, std::int32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto length = utf8proc_encode_char(code, bytes.data());
  text.append(bytes.begin(), bytes.begin() + length);
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text,
                             [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
}

bool is_valid(std::string_view text) {
  return !find_character(text, [](std::int32_t code) { return code == Character::invalid; });
}

bool is_printable(std::int32_t code) {
  const bool reorders_text =
      (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code > 0 && code != 0xFFFE && code != 0xFFFF && !reorders_text &&
         !is_in(code, UTF8PROC_CATEGORY_ZL, UTF8PROC_CATEGORY_CC);
}

bool is_invisible(std::int32_t code) {
  return code == 0xAD || (code >= 0x200B && code <= 0x200F) || code == 0x2060 || code == 0xFEFF;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for_each_character(text, [&](std::int32_t code) {
    width += static_cast<std::size_t>(utf8proc_charwidth(code));
  });
  return width;
}

std::string describe(std::string_view character) {
  const Character first = first_of(character);
  std::array<char, 16> number{};
  if (first.code == Character::invalid) {
    std::snprintf(number.data(), number.size(), "0x%02X", static_cast<unsigned char>(character[0]));
    return join("byte ", number.data());
  }
  std::snprintf(number.data(), number.size(), "U+%04X", static_cast<unsigned>(first.code));
  if (!is_printable(first.code)) return join("control character ", number.data());
  const std::string shown = quote(character.substr(0, first.length));
  return first.length == 1 ? shown : join(shown, " (", number.data(), ')');
}

std::optional<std::size_t> find_misfit(std::string_view spelling) {
  return find_character(spelling, [](std::int32_t code) { return !fits_in_name(code); });
}

bool is_plain_name(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || is_digit(byte) ||
           byte == '_';
  });
}

std::string canonical_name(std::string_view spelling) {
  if (is_plain_name(spelling)) return std::string(spelling);
  std::string visible;
  for_each_character(spelling, [&](std::int32_t code) {
    if (code == '{' || code == '}' || is_invisible(code)) return;
    append(visible, code == curly_apostrophe ? '\'' : code);
  });
  return is_ascii(visible) ? visible : normalised(visible, utf8proc_NFC);
}

std::string look_of(const std::string& name) {
  constexpr std::u32string_view foreign = U"аеорсухіАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ′ʹʼ";
  constexpr std::string_view latin = "aeopcyxiABEKMHOPCTXoABEZHIKMNOPTYX'''";
  static_assert(foreign.size() == latin.size());
  std::string look;
  for_each_character(normalised(name, utf8proc_NFKC), [&](std::int32_t code) {
    const std::size_t place = foreign.find(static_cast<char32_t>(code));
    if (code != '_') append(look, place == std::u32string_view::npos ? code : latin[place]);
  });
  return look;
}

std::vector<std::string_view> letters_of(std::string_view name) {
  std::vector<std::string_view> letters;
  while (!name.empty()) {
    const std::size_t first = first_of(name).length;
    bool in_subscript = false;
    const auto next = find_character(name.substr(first), [&](std::int32_t code) {
      if (code == '{' || code == '}') in_subscript = code == '{';
      return !in_subscript && is_full_letter(code);
    });
    letters.push_back(name.substr(0, next ? first + *next : name.size()));
    name.remove_prefix(letters.back().size());
  }
  return letters;
}

} // namespace codb::unicode
