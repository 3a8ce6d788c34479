#include "notation/lexicon.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <charconv>

namespace codb::notation {
namespace {

constexpr std::size_t hash_buckets = 512;

/// Those that may stand beside a term in a description's notations.
constexpr std::array<std::string_view, 7> own_signs{"==", "!=", "->", "->>", "=>", ":=", "|-"};

std::size_t byte_of(char byte) { return static_cast<unsigned char>(byte); }
bool is_wide(char byte) { return byte_of(byte) >= 0x80; }
char lower_case(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte | 0x20) : byte;
}

/// It looks at few bytes, and not at their case.
std::size_t bucket_of(std::string_view text) {
  const auto at = [&](std::size_t place) { return byte_of(text[place]) | 0x20U; };
  return (at(0) * 31 + at(text.size() / 2) * 7 + at(text.size() - 1) + text.size() * 64) %
         hash_buckets;
}

bool is_word(std::string_view text) {
  return is_word_byte(text.front()) && text.front() != '\'' &&
         std::ranges::all_of(text, [](char byte) { return is_word_byte(byte) || is_wide(byte); });
}

bool is_integer(std::string_view text) {
  return is_number(text.starts_with('-') ? text.substr(1) : text);
}

bool fits_in_a_datum(std::string_view digits) {
  std::int64_t value = 0;
  return std::from_chars(digits.data(), digits.data() + digits.size(), value).ec == std::errc();
}

Token token_of(std::size_t length, Terminal terminal) {
  return {static_cast<std::uint32_t>(length), 1, {terminal}};
}

} // namespace

Lexicon::Lexicon(Dialect dialect, LexicalSettings settings)
    : dialect_(dialect), settings_(std::move(settings)),
      spellings_{"the end of the term", "a name",   "a name", "a number",
                 "a string in quotes",  "a string", "a name", "anything else"},
      by_hash_(hash_buckets) {
  for (std::size_t byte = 0; byte < gap_starts_.size(); ++byte)
    gap_starts_.at(byte) = byte <= ' ' || byte >= 0x80;
  if (dialect == Dialect::haskell) settings_.has_haskell_escapes = true;
  for (std::size_t byte = 0; byte < neighbours_.size(); ++byte) {
    if (!is_word_byte(static_cast<char>(byte)) && byte < 0x80) continue;
    for (const char letter : settings_.letters) neighbours_.at(byte).set(byte_of(letter));
  }
  if (dialect != Dialect::described) return;
  for (const char byte : {'-', '#', '{'}) gap_starts_.at(byte_of(byte)) = true;
  // So that a notation's `=` does not take the first half of an assertion's `==`.
  for (const std::string_view sign : own_signs) entry_for(std::string(sign));
  for (const char* comment : {"--", "{-"}) note_neighbours(comment);
}

Lexicon::FixedToken& Lexicon::entry_for(const std::string& text) {
  if (const FixedToken* known = find(text))
    return fixed_[static_cast<std::size_t>(known - fixed_.data())];
  const auto place = static_cast<std::uint32_t>(fixed_.size());
  fixed_.push_back({text});
  by_hash_[bucket_of(text)].push_back(place);
  const bool is_quoted = text.size() > 1 && text.front() == '"';
  if (!is_word(text) && !is_quoted) {
    std::vector<std::uint32_t>& signs = signs_.at(byte_of(text.front()));
    signs.push_back(place);
    std::ranges::stable_sort(signs, std::greater(),
                             [&](auto at) { return fixed_[at].text.size(); });
    note_neighbours(text);
  }
  return fixed_.back();
}

void Lexicon::note_neighbours(std::string_view text) {
  for (std::size_t at = 1; at < text.size(); ++at)
    neighbours_.at(byte_of(text[at - 1])).set(byte_of(text[at]));
}

Terminal Lexicon::add_terminal(const std::string& spelling) {
  spellings_.push_back(spelling);
  return Terminal{terminals() - 1};
}

Terminal Lexicon::add(const std::string& text) {
  Terminal& terminal = entry_for(text).as_token;
  if (terminal == Terminal::stray) terminal = add_terminal(text);
  has_quote_token_ = has_quote_token_ || text == "\"";
  return terminal;
}

Terminal Lexicon::add_prefix_head(const std::string& name) {
  Terminal& terminal = entry_for(name).as_prefix_head;
  if (terminal == Terminal::stray) terminal = add_terminal(name);
  return terminal;
}

void Lexicon::note_number_after(const std::string& text) {
  if (!is_word(text) || is_digit(text.back())) return;
  entry_for(text).precedes_number = has_numbered_words_ = true;
}

void Lexicon::note_after_bare(Terminal terminal) {
  if (terminal >= Terminal::first_fixed) entry_for(spelling(terminal)).ends_bare = true;
}

void Lexicon::add_comment(const Comment& comment) {
  comments_.push_back(comment);
  note_neighbours(comment.opener);
  gap_starts_.at(byte_of(comment.opener.front())) = true;
}

std::string Lexicon::describe(Terminal terminal) const {
  return terminal < Terminal::first_fixed ? spelling(terminal) : quote(spelling(terminal));
}

const Lexicon::FixedToken* Lexicon::find(std::string_view text) const {
  for (const std::uint32_t place : by_hash_[bucket_of(text)]) {
    const std::string& known = fixed_[place].text;
    if (known.size() != text.size()) continue;
    if (known == text ||
        (ignores_case_ && std::ranges::equal(known, text, {}, lower_case, lower_case)))
      return &fixed_[place];
  }
  return nullptr;
}

bool Lexicon::has_token(std::string_view text) const {
  const FixedToken* fixed = find(text);
  return fixed != nullptr && fixed->as_token != Terminal::stray;
}

bool Lexicon::is_template_token(std::string_view text) const {
  const FixedToken* fixed = find(text);
  return fixed != nullptr && fixed->is_in_template;
}

std::size_t Lexicon::token_length_at(std::string_view text) const {
  const FixedToken* sign = text.empty() ? nullptr : longest_sign(text);
  return sign != nullptr && sign->is_in_template ? sign->text.size() : 0;
}

bool Lexicon::would_start_prefix_form(std::string_view text) const {
  const FixedToken* fixed = find(text);
  return fixed != nullptr && fixed->as_prefix_head != Terminal::stray && !fixed->may_touch_bracket;
}

bool Lexicon::precedes_number(std::string_view text) const {
  const FixedToken* fixed = has_numbered_words_ ? find(text) : nullptr;
  return fixed != nullptr && fixed->precedes_number;
}

const Lexicon::FixedToken* Lexicon::longest_sign(std::string_view text) const {
  for (const std::uint32_t place : signs_[byte_of(text.front())]) {
    const std::string& sign = fixed_[place].text;
    if (sign.size() == 1 || text.starts_with(sign)) return &fixed_[place];
  }
  return nullptr;
}

/// A comment may start straight after a name.
bool Lexicon::is_declared_letter(std::string_view rest) const {
  if (dialect_ == Dialect::described && rest.starts_with("--")) return false;
  return settings_.letters.find(rest.front()) != std::string::npos &&
         std::ranges::none_of(
             comments_, [&](const Comment& comment) { return rest.starts_with(comment.opener); });
}

/// `ski` is three keywords, and `skip` is a name. Looking no further keeps a long run linear.
bool Lexicon::starts_joined_keywords(std::string_view text) const {
  constexpr std::size_t longest_name = 16;
  std::size_t length = 0;
  while (length < longest_name && length < text.size() && is_word_byte(text[length])) {
    if (!is_joined_keyword(text.substr(length++, 1))) return false;
  }
  return length > 0;
}

/// A character beyond ASCII is a letter unless a sign starts with it, so `∀x` is two tokens.
std::size_t Lexicon::word_length(std::string_view text) const {
  if (dialect_ == Dialect::sexp)
    return static_cast<std::size_t>(std::ranges::find_if(text, is_delimiter) - text.begin());
  std::size_t length = text.front() == '?' ? 1 : 0;
  for (; length < text.size(); ++length) {
    const char byte = text[length];
    if (is_word_byte(byte)) continue;
    const std::string_view rest = text.substr(length);
    if (!settings_.letters.empty() && length > 0 && !is_digit(text.front()) &&
        is_declared_letter(rest))
      continue;
    const bool is_blank = rest.starts_with("\u00A0");
    if (!is_wide(byte) || is_blank || longest_sign(rest) != nullptr) break;
  }
  return length == 1 && text.front() == '?' ? 0 : length;
}

std::size_t Lexicon::quoted_length(std::string_view text) const {
  const char mark = text.front();
  const bool is_mark = mark == '"' || (mark == '\'' && dialect_ == Dialect::haskell) ||
                       (mark == '|' && dialect_ == Dialect::sexp);
  if (!is_mark) return 0;
  const bool may_span_lines = settings_.has_haskell_escapes && !is_built_in(dialect_);
  for (std::size_t at = 1; at < text.size() && (may_span_lines || text[at] != '\n'); ++at) {
    if (text[at] == mark) return at + 1;
    if (text[at] == '\\' && mark != '|') ++at;
  }
  return 0;
}

std::size_t Lexicon::bare_length(std::string_view text) const {
  std::size_t length = 0;
  for (; length < text.size() && !is_delimiter(text[length]) && text[length] != ','; ++length) {
    const FixedToken* sign = longest_sign(text.substr(length));
    if (sign != nullptr && sign->ends_bare) break;
  }
  return length;
}

Token Lexicon::fixed_token(const FixedToken& fixed, std::string_view text) {
  Token token{static_cast<std::uint32_t>(fixed.text.size())};
  const bool starts_prefix_form =
      fixed.as_prefix_head != Terminal::stray && text.substr(token.length).starts_with('(');
  if (starts_prefix_form) token.add(fixed.as_prefix_head);
  if (fixed.as_token != Terminal::stray) token.add(fixed.as_token);
  // `if(c) { ... }` is a notation's, once it has proved to be no prefix form.
  if (starts_prefix_form && !fixed.may_touch_bracket) token.second_choice = fixed.as_token;
  return token;
}

Token Lexicon::word_token(std::string_view text, std::size_t length) const {
  const std::string_view word = text.substr(0, length);
  const FixedToken* fixed = find(word);
  if (fixed == nullptr && has_numbered_words_) {
    const std::size_t stem = word.find_last_not_of("0123456789") + 1;
    if (stem > 0 && precedes_number(word.substr(0, stem)))
      return fixed_token(*find(word.substr(0, stem)), text);
  }
  Token token =
      fixed != nullptr ? fixed_token(*fixed, text) : Token{static_cast<std::uint32_t>(length)};
  if (is_integer(word)) {
    token.add(Terminal::number);
  } else if (token.count == 0 || is_built_in(dialect_)) {
    token.add(Terminal::name);
    if (word.front() == '?' || word == "_") token.add(Terminal::unknown);
  }
  return token;
}

Token Lexicon::plain_token_at(std::string_view text, char before, bool takes_number) const {
  if (const std::size_t length = quoted_length(text); length > 0 && !has_quote_token_) {
    Token token = token_of(length, Terminal::quoted);
    if (const FixedToken* fixed = find(text.substr(0, length))) token.add(fixed->as_token);
    return token;
  }
  if (takes_number && text.size() > 1 && text[0] == '-' && is_digit(text[1]) &&
      !ends_operand(before) && dialect_ != Dialect::sexp) {
    return token_of(std::min(text.find_first_not_of("0123456789", 1), text.size()),
                    Terminal::number);
  }
  if (settings_.has_joined_keywords && starts_joined_keywords(text)) return word_token(text, 1);
  const FixedToken* sign = longest_sign(text);
  const bool may_be_word = sign == nullptr || (is_word_byte(text[0]) && text[0] != '\'');
  const std::size_t word = may_be_word ? word_length(text) : 0;
  if (sign != nullptr && sign->text.size() >= word) {
    const Token token = fixed_token(*sign, text);
    return token.count > 0 ? token : token_of(token.length, Terminal::stray);
  }
  return word > 0 ? word_token(text, word) : token_of(1, Terminal::stray);
}

Token Lexicon::token_at(std::string_view text, char before, Expecting expecting) const {
  Token token = plain_token_at(text, before, expecting.number);
  const std::size_t bare = expecting.bare ? bare_length(text) : 0;
  if (bare == 0 || bare < token.length) return token;
  if (bare > token.length) {
    // `#ff` and `-1.5` are strings, but in `!x` the sign is a notation's.
    const bool is_sign = token.terminals[0] >= Terminal::first_fixed && !is_word_byte(text[0]);
    if (is_sign) {
      const bool stands_alone =
          !is_digit(text[token.length]) || find(text.substr(0, token.length))->precedes_datum;
      return stands_alone ? token : token_of(bare, Terminal::bare);
    }
    // And `Box<t` is a notation's word and its sign.
    const bool is_word_and_sign = !is_digit(text[0]) &&
                                  is_template_token(text.substr(0, token.length)) &&
                                  token_length_at(text.substr(token.length)) > 0;
    return is_word_and_sign ? token : token_of(bare, Terminal::bare);
  }
  if (token.count == 1 && token.may_be(Terminal::number) && !fits_in_a_datum(text.substr(0, bare)))
    return token_of(bare, Terminal::bare);
  if (token.may_be(Terminal::number)) token.second_choice = Terminal::bare;
  token.add(Terminal::bare);
  return token;
}

Token Lexicon::other_token_at(std::string_view text, std::size_t length) const {
  const std::string_view refused = text.substr(0, length);
  const bool is_described = dialect_ == Dialect::described;
  if (!is_template_token(refused) || (is_described && std::ranges::count(own_signs, refused) > 0))
    return {};
  if (is_described && refused == "?" && word_length(text) > 0)
    return word_token(text, word_length(text));
  for (const std::uint32_t place : signs_[byte_of(text.front())]) {
    const FixedToken& sign = fixed_[place];
    if (sign.is_in_template && sign.text.size() < length && text.starts_with(sign.text) &&
        token_length_at(text.substr(sign.text.size())) > 0)
      return fixed_token(sign, text);
  }
  return {};
}

bool Lexicon::is_name(std::string_view text) const {
  if (text.empty()) return false;
  const Token token = plain_token_at(text, ' ', true);
  return token.length == text.size() && token.may_be(Terminal::name) &&
         std::ranges::none_of(comments_,
                              [&](auto& comment) { return text.starts_with(comment.opener); });
}

bool Lexicon::is_bare(std::string_view text) const {
  if (text.empty()) return false;
  const Token token = token_at(text, ' ', {.number = true, .bare = true});
  const auto starts_comment = [&](const Comment& comment) {
    return text.starts_with(comment.opener);
  };
  return token.length == text.size() && token.may_be(Terminal::bare) &&
         std::ranges::none_of(comments_, starts_comment) &&
         (dialect_ != Dialect::described || !text.starts_with("--"));
}

bool Lexicon::would_fuse(char last, char first) const {
  return neighbours_[byte_of(last)][byte_of(first)];
}

} // namespace codb::notation
