#include "read/notation/haskell_string.hpp"

#include "grammar/foreign/haskell_strings.hpp"
#include "notation/haskell_escapes.hpp"
#include "read/source/unicode.hpp"

#include <charconv>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>
#include <utf8proc.h>

namespace codb {
namespace {

namespace strings = grammar::haskell_strings;
using StringInput = tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy>;

struct Unescaper {
  StringInput& input;
  std::string text{};
  bool is_sound = true;

  void add_code(std::string_view digits, int base) {
    utf8proc_int32_t code = 0;
    const bool fits = std::from_chars(digits.data(), digits.data() + digits.size(), code, base).ec == std::errc();
    is_sound = is_sound && fits && utf8proc_codepoint_valid(code);
    if (!is_sound) return;
    std::array<utf8proc_uint8_t, 4> bytes{};
    text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
  }

  void read(strings::control_name) {
    const std::string_view rest(input.current(), input.size());
    std::size_t longest = 0;
    char code = 0;
    for (unsigned at = 0; at <= 0x7F; ++at) {
      const std::string_view name = notation::haskell_control_name(static_cast<char>(at));
      if (name.size() <= longest || !rest.starts_with(name)) continue;
      longest = name.size();
      code = static_cast<char>(at);
    }
    is_sound = is_sound && longest > 0;
    text += code;
    input.bump(longest);
  }
};

template <class Rule> struct Unescape : tao::pegtl::nothing<Rule> {};
template <> struct Unescape<strings::plain> {
  static void apply(const auto& bytes, Unescaper& reader) { reader.text += bytes.string_view(); }
};
template <> struct Unescape<strings::decimal> {
  static void apply(const auto& digits, Unescaper& reader) { reader.add_code(digits.string_view(), 10); }
};
template <> struct Unescape<strings::hexadecimal> {
  static void apply(const auto& digits, Unescaper& reader) { reader.add_code(digits.string_view(), 16); }
};
template <> struct Unescape<strings::letter> {
  static void apply(const auto& letter, Unescaper& reader) {
    const std::size_t place = notation::haskell_escape_letters.find(letter.peek_char());
    reader.text += place == std::string_view::npos ? letter.peek_char() : static_cast<char>('\a' + place);
  }
};

} // namespace

std::string haskell_string_in(Offset offset, std::string_view literal) {
  StringInput input(literal.substr(1, literal.size() - 2), "");
  Unescaper reader{input};
  if (!tao::pegtl::parse<strings::contents, Unescape>(input, reader) || !reader.is_sound ||
      !unicode::is_valid(reader.text)) {
    throw SyntaxError(Code::bad_literal, {offset, static_cast<std::uint32_t>(literal.size())},
                      R"(this string is not UTF-8, or has an unknown escape; expected \", \\, \n or \955)");
  }
  return std::move(reader.text);
}

} // namespace codb
