#include "read/notation/foreign_string.hpp"

#include "base/text.hpp"
#include "grammar/foreign/haskell_strings.hpp"
#include "grammar/foreign/scheme_strings.hpp"
#include "notation/haskell_escapes.hpp"
#include "read/source/unicode.hpp"

#include <charconv>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>
#include <utf8proc.h>

namespace codb {
namespace {

namespace strings = grammar::haskell_strings;
namespace scheme_strings = grammar::scheme_strings;
using StringInput = tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy>;

struct Unescaper {
  StringInput& input;
  std::string text{};
  bool is_sound = true;

  /// It stays -1, which is no code point, if it is too large.
  static utf8proc_int32_t code_of(std::string_view digits, int base) {
    utf8proc_int32_t code = -1;
    std::from_chars(digits.data(), digits.data() + digits.size(), code, base);
    return code;
  }

  void add_code(std::string_view digits, int base) { add_code(code_of(digits, base)); }
  void add_code(utf8proc_int32_t code) {
    is_sound = is_sound && utf8proc_codepoint_valid(code);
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
  static void apply(const auto& digits, Unescaper& reader) {
    reader.add_code(digits.string_view(), 10);
  }
};
template <> struct Unescape<strings::hexadecimal> {
  static void apply(const auto& digits, Unescaper& reader) {
    reader.add_code(digits.string_view(), 16);
  }
};
template <> struct Unescape<strings::four_hexadecimal> : Unescape<strings::hexadecimal> {};
template <> struct Unescape<strings::octal> {
  static void apply(const auto& digits, Unescaper& reader) {
    reader.add_code(digits.string_view(), 8);
  }
};
template <> struct Unescape<strings::control_letter> {
  static void apply(const auto& letter, Unescaper& reader) {
    reader.text += static_cast<char>(letter.peek_char() - '@');
  }
};
template <> struct Unescape<strings::letter> {
  static void apply(const auto& letter, Unescaper& reader) {
    const std::size_t place = notation::haskell_escape_letters.find(letter.peek_char());
    reader.text +=
        place == std::string_view::npos ? letter.peek_char() : static_cast<char>('\a' + place);
  }
};

template <> struct Unescape<scheme_strings::plain> : Unescape<strings::plain> {};
template <unsigned most>
struct Unescape<scheme_strings::hexadecimal<most>> : Unescape<strings::hexadecimal> {};
template <> struct Unescape<scheme_strings::octal> : Unescape<strings::octal> {};
template <> struct Unescape<scheme_strings::surrogate_pair> {
  static void apply(const auto& pair, Unescaper& reader) {
    const auto bits_at = [&](std::size_t start) {
      return Unescaper::code_of(pair.string_view().substr(start, 4), 16) % 0x400;
    };
    reader.add_code(0x10000 + bits_at(0) * 0x400 + bits_at(6));
  }
};
template <> struct Unescape<scheme_strings::letter> {
  static void apply(const auto& letter, Unescaper& reader) {
    if (letter.peek_char() == 'e') reader.text += '\x1B';
    else Unescape<strings::letter>::apply(letter, reader);
  }
};

template <class Contents>
std::string unescaped_literal(Offset offset, std::string_view literal, std::string_view example) {
  StringInput input(literal.substr(1, literal.size() - 2), "");
  Unescaper reader{input};
  if (!tao::pegtl::parse<Contents, Unescape>(input, reader) || !reader.is_sound ||
      !unicode::is_valid(reader.text)) {
    throw SyntaxError(
        Code::bad_literal, {offset, static_cast<std::uint32_t>(literal.size())},
        join(R"(this string is not UTF-8, or has an unknown escape; expected \", \\, \n or )",
             example));
  }
  return std::move(reader.text);
}

} // namespace

std::string haskell_string_in(Offset offset, std::string_view literal) {
  return unescaped_literal<strings::contents>(offset, literal, R"(\955)");
}

std::string scheme_string_in(Offset offset, std::string_view literal) {
  return unescaped_literal<scheme_strings::contents>(offset, literal, "\\u03BB");
}

} // namespace codb
