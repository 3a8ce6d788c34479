#include "base/text.hpp"
#include "notation/lexicon.hpp"

// The Lexicon's fast path. It looks up the first byte of a token, and gives up at anything that
// needs one of the special rules in lexicon.cpp.
namespace codb::notation {
namespace {

std::uint32_t bit_for_length(std::size_t length) { return 1U << (length % 32); }

} // namespace

Lexicon::SimpleByte::Starts Lexicon::simple_start_of(char byte) const {
  using Starts = SimpleByte::Starts;
  const std::vector<std::uint32_t>& signs = signs_[static_cast<unsigned char>(byte)];
  const bool may_open_quotes = byte == '\'' || (byte == '|' && dialect_ == Dialect::sexp);
  if (may_start_gap(byte) || may_open_quotes || byte == '-' || byte == '_') return Starts::nothing;
  if (byte == '"') return has_quote_token_ ? Starts::nothing : Starts::string;
  if (is_word_byte(byte)) {
    const bool has_special_words =
        settings_.has_joined_keywords || has_numbered_words_ || !settings_.letters.empty();
    return signs.empty() && !has_special_words ? Starts::word : Starts::nothing;
  }
  if (signs.size() != 1) return Starts::sign;
  const FixedToken& sign = fixed_[signs.front()];
  const bool is_lone = sign.text.size() == 1 && sign.as_prefix_head == Terminal::stray;
  return is_lone ? Starts::lone_sign : Starts::sign;
}

void Lexicon::index_simple_tokens() {
  constexpr std::size_t ascii_bytes = 0x80;
  for (std::size_t code = 0; code < ascii_bytes; ++code) {
    const auto byte = static_cast<char>(code);
    SimpleByte& facts = simple_bytes_.at(code);
    facts.starts = simple_start_of(byte);
    facts.is_in_words = is_word_byte(byte);
    facts.ends_words =
        dialect_ == Dialect::sexp ? is_delimiter(byte) : byte != '[' || is_built_in(dialect_);
    if (facts.starts == SimpleByte::Starts::lone_sign)
      facts.lone_sign = fixed_[signs_.at(code).front()].as_token;
  }
  constexpr unsigned case_bit = 'a' - 'A';
  for (const FixedToken& fixed : fixed_) {
    const auto first = static_cast<unsigned char>(fixed.text.front());
    for (const unsigned code : {unsigned{first}, first ^ case_bit})
      simple_bytes_.at(code).keyword_lengths |= bit_for_length(fixed.text.size());
  }
}

inline SimpleToken Lexicon::simple_word_at(std::string_view text) const {
  const auto facts_at = [&](std::size_t place) -> const SimpleByte& {
    return simple_bytes_[static_cast<unsigned char>(text[place])];
  };
  std::uint32_t length = 1;
  while (length < text.size() && facts_at(length).is_in_words) ++length;
  if (length == text.size() || !facts_at(length).ends_words) return {};
  const std::string_view word(text.data(), length);
  const Terminal plain =
      is_digit(word.front()) && is_number(word) ? Terminal::number : Terminal::name;
  const bool may_be_keyword = (facts_at(0).keyword_lengths & bit_for_length(length)) != 0;
  const FixedToken* fixed = may_be_keyword ? find(word) : nullptr;
  if (fixed == nullptr) return {length, plain};
  const bool is_prefix_head = fixed->as_prefix_head != Terminal::stray && text[length] == '(';
  const bool is_token = fixed->as_token != Terminal::stray;
  if (is_prefix_head == is_token) return is_token ? SimpleToken{} : SimpleToken{length, plain};
  const bool is_reserved = plain == Terminal::name && !is_built_in(dialect_);
  return {length, is_token ? fixed->as_token : fixed->as_prefix_head,
          is_reserved ? Terminal::stray : plain};
}

SimpleToken Lexicon::simple_token_at(std::string_view text) const {
  using Starts = SimpleByte::Starts;
  const SimpleByte& first = simple_bytes_[static_cast<unsigned char>(text.front())];
  if (first.starts == Starts::lone_sign) return {1, first.lone_sign};
  if (first.starts == Starts::word) return simple_word_at(text);
  if (first.starts == Starts::string) {
    const auto length = static_cast<std::uint32_t>(quoted_length(text));
    const FixedToken* fixed = length > 0 ? find(text.substr(0, length)) : nullptr;
    return {length, Terminal::quoted, fixed != nullptr ? fixed->as_token : Terminal::stray};
  }
  const FixedToken* sign = first.starts == Starts::sign ? longest_sign(text) : nullptr;
  if (sign == nullptr || sign->as_prefix_head != Terminal::stray) return {};
  return {static_cast<std::uint32_t>(sign->text.size()), sign->as_token};
}

} // namespace codb::notation
