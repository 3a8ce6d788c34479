#pragma once

#include "notation/notation.hpp"

#include <algorithm>
#include <array>
#include <bitset>

namespace codb::notation {

/// A kind of token, as the parser sees it. Each token of a template is one more, from
/// `first_fixed`.
enum class Terminal : std::uint32_t {
  end, ///< of the term
  name,
  unknown, ///< `?n` or `_`, which may also stand for a datum
  number,
  quoted,
  bare,       ///< a string with no quotes, such as `1.0.0`
  spine_head, ///< the `m` of `m[a]`
  stray,      ///< whatever no notation has
  first_fixed,
};

[[nodiscard]] constexpr std::uint32_t number_of(Terminal terminal) {
  return static_cast<std::uint32_t>(terminal);
}

/// Some text, and the terminals that it may be: `0` may be a number, or a notation's own token.
struct Token {
  std::uint32_t length = 0;
  std::uint32_t count = 0;
  std::array<Terminal, 5> terminals{};
  Terminal second_choice = Terminal::stray; ///< one of them, for a text that has no other reading

  void add(Terminal terminal) { terminals.at(count++) = terminal; }
  [[nodiscard]] std::span<const Terminal> readings() const { return {terminals.data(), count}; }
  [[nodiscard]] bool may_be(Terminal terminal) const {
    return std::ranges::count(readings(), terminal) > 0;
  }
};

/// A token of the commonest kinds, which are cut the same way whatever stands around them: a plain
/// word, a sign, or a string in double quotes. Its length is 0 if the text starts with none.
struct SimpleToken {
  std::uint32_t length = 0;
  Terminal terminal = Terminal::stray;
  Terminal other_terminal = Terminal::stray; ///< that it may be instead
};

/// What the parser could take next, where that decides how far a token reaches.
struct Expecting {
  bool number = false;
  bool bare = false;
};

/// The tokens of some notations, and how text is cut into them. The longest token wins.
class Lexicon {
public:
  Lexicon(Dialect dialect, LexicalSettings settings);

  /// The terminal for a template's token, which is new unless it has been added before.
  Terminal add(const std::string& text);
  /// That for a constructor's name with `(` straight after it.
  Terminal add_prefix_head(const std::string& name);
  /// A declared notation has this token, and not only a prefix form.
  void note_template_token(const std::string& text) { entry_for(text).is_in_template = true; }
  /// A template has `(` straight after this token, so there it need not start a prefix form.
  void note_bracket_after(const std::string& text) { entry_for(text).may_touch_bracket = true; }
  /// A template has a number straight after this word, as in `v0`.
  void note_number_after(const std::string& text);
  /// A template has a number or a bare string straight after this sign, as in `#$s`.
  void note_datum_after(const std::string& text) { entry_for(text).precedes_datum = true; }
  /// A bare string may be followed by this terminal, and so ends before it.
  void note_after_bare(Terminal terminal);
  void add_comment(const Comment& comment);
  void match_any_case() { ignores_case_ = true; }
  /// Call it once all of the above is done, or `simple_token_at` finds nothing.
  void index_simple_tokens();

  [[nodiscard]] std::uint32_t terminals() const {
    return static_cast<std::uint32_t>(spellings_.size());
  }
  /// As a message shows it: `'then'`, or `a name`.
  [[nodiscard]] std::string describe(Terminal terminal) const;
  [[nodiscard]] const std::string& spelling(Terminal terminal) const {
    return spellings_[number_of(terminal)];
  }
  [[nodiscard]] bool has_token(std::string_view text) const;
  [[nodiscard]] bool is_template_token(std::string_view text) const;
  /// That of the longest sign of a template that `text` starts with, or 0.
  [[nodiscard]] std::size_t token_length_at(std::string_view text) const;
  /// Whether `(` straight after this token would be read as the start of a prefix form, if it can
  /// be.
  [[nodiscard]] bool would_start_prefix_form(std::string_view text) const;
  /// False if a token surely starts with this byte, and no space or comment.
  [[nodiscard]] bool may_start_gap(char byte) const {
    return gap_starts_[static_cast<unsigned char>(byte)];
  }
  [[nodiscard]] bool precedes_number(std::string_view text) const;
  [[nodiscard]] const LexicalSettings& settings() const { return settings_; }
  [[nodiscard]] bool is_joined_keyword(std::string_view text) const {
    return settings_.has_joined_keywords && text.size() == 1 && is_template_token(text);
  }
  [[nodiscard]] const std::vector<Comment>& comments() const { return comments_; }

  /// The token that `text` starts with. `before` is the byte before it. The text is not empty.
  [[nodiscard]] Token token_at(std::string_view text, char before, Expecting expecting) const;
  /// A fast path for `token_at`, where no bare string is expected. It finds no token at a byte that
  /// may start a gap, and no name that may have a spine.
  [[nodiscard]] SimpleToken simple_token_at(std::string_view text) const;
  /// Another way to cut `text`, for a parser that cannot take the sign of `length` bytes that it
  /// starts with: `>>` may be two closers, and `?` the start of an unknown. It may have no
  /// readings.
  [[nodiscard]] Token other_token_at(std::string_view text, std::size_t length) const;

  // For the printer.

  /// Whether `text` would be read as one name, or as one bare string.
  [[nodiscard]] bool is_name(std::string_view text) const;
  [[nodiscard]] bool is_bare(std::string_view text) const;
  /// Whether two tokens that end and start with these bytes might be read as one, or as a comment.
  [[nodiscard]] bool would_fuse(char last, char first) const;
  [[nodiscard]] bool ends_bare(std::string_view text) const { return bare_length(text) == 0; }

private:
  struct FixedToken {
    std::string text;
    Terminal as_token = Terminal::stray;
    Terminal as_prefix_head = Terminal::stray;
    bool is_in_template = false;
    bool may_touch_bracket = false;
    bool precedes_number = false;
    bool precedes_datum = false;
    bool ends_bare = false;
  };

  /// What a byte means to `simple_token_at`.
  struct SimpleByte {
    enum class Starts : std::uint8_t { nothing, lone_sign, sign, word, string };
    Starts starts = Starts::nothing;
    bool is_in_words = false;
    bool ends_words = false;
    Terminal lone_sign = Terminal::stray; ///< if no other sign starts with it
    std::uint32_t keyword_lengths = 0; ///< a bit for each, modulo 32, of those that start with it
  };

  [[nodiscard]] SimpleByte::Starts simple_start_of(char byte) const;
  [[nodiscard]] SimpleToken simple_word_at(std::string_view text) const;
  FixedToken& entry_for(const std::string& text);
  Terminal add_terminal(const std::string& spelling);
  void note_neighbours(std::string_view text);
  [[nodiscard]] const FixedToken* find(std::string_view text) const;
  [[nodiscard]] const FixedToken* longest_sign(std::string_view text) const;
  [[nodiscard]] std::size_t word_length(std::string_view text) const;
  [[nodiscard]] bool is_declared_letter(std::string_view rest) const;
  [[nodiscard]] bool starts_joined_keywords(std::string_view text) const;
  [[nodiscard]] std::size_t quoted_length(std::string_view text) const;
  [[nodiscard]] std::size_t bare_length(std::string_view text) const;
  [[nodiscard]] Token plain_token_at(std::string_view text, char before, bool takes_number) const;
  [[nodiscard]] Token word_token(std::string_view text, std::size_t length) const;
  [[nodiscard]] static Token fixed_token(const FixedToken& fixed, std::string_view text);

  Dialect dialect_;
  LexicalSettings settings_;
  bool ignores_case_ = false;
  bool has_numbered_words_ = false;
  bool has_quote_token_ = false; ///< a `"` alone, so that no string starts with one
  std::vector<std::string> spellings_;
  std::vector<FixedToken> fixed_;
  /// Places in `fixed_`: all of them by a hash, and the signs by first byte, longest first.
  std::vector<std::vector<std::uint32_t>> by_hash_;
  std::array<std::vector<std::uint32_t>, 256> signs_;
  std::array<std::bitset<256>, 256> neighbours_{}; ///< two bytes in a row in a sign or a comment
  std::array<bool, 256> gap_starts_{};
  std::array<SimpleByte, 256> simple_bytes_{};
  std::vector<Comment> comments_;
};

/// An ASCII letter, a digit, `_` or a prime.
[[nodiscard]] constexpr bool is_word_byte(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= '9') || byte == '_' || byte == '\'';
}

/// No bare string, and no name of an S-expression, has one of these.
[[nodiscard]] constexpr bool is_delimiter(char byte) {
  switch (byte) {
  case '(':
  case ')':
  case '[':
  case ']':
  case '{':
  case '}':
  case '"':
  case ';': return true;
  default: return static_cast<unsigned char>(byte) <= ' ';
  }
}

/// 1 for a token that opens a bracket, -1 for one that closes it, and otherwise 0.
[[nodiscard]] constexpr int bracket_balance(std::string_view token) {
  if (token.size() != 1) return 0;
  if (token[0] == '(' || token[0] == '[' || token[0] == '{') return 1;
  return token[0] == ')' || token[0] == ']' || token[0] == '}' ? -1 : 0;
}

/// After such a byte a minus sign subtracts, as in `n-1`; elsewhere it may start a number.
[[nodiscard]] constexpr bool ends_operand(char byte) {
  return is_word_byte(byte) || byte == ')' || byte == ']' || byte == '}';
}

} // namespace codb::notation
