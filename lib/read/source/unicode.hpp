#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace codb::unicode {

struct Character {
  static constexpr std::int32_t invalid = -1;
  std::int32_t code;
  std::size_t length;
};

/// A byte that starts no UTF-8 character counts as one invalid character. `text` is not empty.
[[nodiscard]] Character first_of(std::string_view text);
void append(std::string& text, std::int32_t code);

[[nodiscard]] bool is_ascii(std::string_view text);
[[nodiscard]] bool is_valid(std::string_view text);
[[nodiscard]] bool is_printable(std::int32_t code);
[[nodiscard]] bool is_invisible(std::int32_t code);
/// The columns that a terminal gives it.
[[nodiscard]] std::size_t display_width(std::string_view text);

/// `'×' (U+00D7)`.
[[nodiscard]] std::string describe(std::string_view character);

/// Where the first character is that no name may have, if there is one.
[[nodiscard]] std::optional<std::size_t> find_misfit(std::string_view spelling);

/// The name that `spelling` stands for: in NFC, without invisible characters, `x_{1}` as `x_1`.
[[nodiscard]] std::string canonical_name(std::string_view spelling);
/// Whether it has only ASCII letters, digits and `_`, and so is a name and is canonical.
[[nodiscard]] bool is_plain_name(std::string_view text);

/// The same for names that look alike: `x′` and `x'`, `𝑥` and `x`, Cyrillic `а` and Latin `a`.
[[nodiscard]] std::string look_of(const std::string& name);

/// Splits a name before each letter: `fx'y1` is `f`, `x'` and `y1`.
[[nodiscard]] std::vector<std::string_view> letters_of(std::string_view name);

} // namespace codb::unicode
