#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace codb {

namespace detail {
inline std::string_view text_of(std::string_view piece) { return piece; }
inline std::string_view text_of(const char& piece) { return {&piece, 1}; }
[[gnu::noinline]] std::string text_of(std::integral auto piece) { return std::to_string(piece); }
/// Not inline, since `join` has hundreds of callers and each would compile a copy.
std::string concatenated(std::initializer_list<std::string_view> texts);
} // namespace detail

/// Strings, characters and numbers, one after another.
template <class... Pieces> [[nodiscard]] std::string join(const Pieces&... pieces) {
  return detail::concatenated({detail::text_of(pieces)...});
}

/// "1 argument", "2 arguments".
[[nodiscard]] std::string counted(std::uint64_t count, std::string_view noun);

/// A size as the command line takes it: "512K", "1.5G".
[[nodiscard]] std::string size_text(std::uint64_t bytes);

/// At most `characters` characters of UTF-8 `text`, with "..." for the rest.
[[nodiscard]] std::string shortened(std::string_view text, std::size_t characters);

/// With its ASCII letters in lower case.
[[nodiscard]] std::string in_lower_case(std::string text);

/// `text` in quotes, short enough for a message.
[[nodiscard]] std::string quote(std::string_view text);

[[nodiscard]] constexpr bool is_continuation_byte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

/// The number of code points in UTF-8 text.
[[nodiscard]] constexpr std::size_t length_in_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation_byte));
}

[[nodiscard]] constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

[[nodiscard]] constexpr bool is_number(std::string_view text) {
  return !text.empty() && is_digit(text.front()) &&
         text.find_first_not_of("0123456789") == std::string_view::npos;
}

} // namespace codb
