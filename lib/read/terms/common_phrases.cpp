#include "read/terms/common_phrases.hpp"

#include "read/resolve/quick_builder.hpp"

#include <bit>
#include <cstring>

namespace codb {
namespace {

bool is_ascii_letter(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

constexpr auto letters_and_digits = [] {
  std::array<bool, UINT8_MAX + 1> table{};
  for (const char byte : std::string_view("0123456789abcdefghijklmnopqrstuvwxyz"
                                          "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
    table.at(static_cast<unsigned char>(byte)) = true;
  return table;
}();

bool is_letter_or_digit(char byte) { return letters_and_digits[static_cast<unsigned char>(byte)]; }

bool may_be_keyword(std::string_view name) {
  return keyword_named(name) != Keyword::none || name == "fn" || name == "function";
}

/// The bytes at `text` before the first that is below '0', as blanks, brackets and the dot are. The
/// lengths of names are hard to predict, so this looks at eight bytes at once, with no branch.
struct ShortWord {
  explicit ShortWord(const char* text) {
    constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;
    constexpr std::uint64_t last_bit = std::uint64_t{1} << 63U;
    std::uint64_t all = 0;
    std::memcpy(&all, text, sizeof all);
    const std::uint64_t low_bytes = (all - each_byte * '0') & ~all & each_byte * 0x80;
    length = static_cast<std::uint32_t>(std::countr_zero(low_bytes | last_bit)) / 8;
    bytes = all & ((low_bytes ^ (low_bytes - 1)) >> 8U);
  }

  static constexpr std::ptrdiff_t bytes_read = sizeof(std::uint64_t);
  /// Two longer words may have the same `bytes`.
  static constexpr std::size_t longest = 6;

  std::uint64_t bytes;
  std::uint32_t length;
};

/// Every line ends in '\n', which is part of no phrase. So wherever another byte has been seen, the
/// next may be looked at.
template <bool has_names> class CommonPhraseReader {
public:
  CommonPhraseReader(const Scanner& input, Builder& builder, OpenPhrases&& open,
                     QuickBuilder::Steps& steps)
      : input_(input), symbols_(builder), builder_(builder, steps), open_(std::move(open)),
        start_(input.current()), end_(start_ + input.size(0)), at_(start_) {}

  /// Returns the number of bytes that it has read, and gives back the open phrases.
  std::size_t run(OpenPhrases& open) {
    while (read_phrase()) {}
    builder_.finish();
    open = std::move(open_);
    while (at_ != start_ && at_[-1] == ' ') --at_;
    return static_cast<std::size_t>(at_ - start_);
  }

private:
  using Op = DeBruijn::Op;
  using Enclosure = OpenPhrases::Enclosure;

  struct Name {
    Symbol* symbol; ///< null if no ordinary name stands here
    std::uint32_t length;
  };

  bool read_phrase() {
    const char byte = *at_;
    if (is_letter_or_digit(byte)) return read_variable();
    if (byte == '(') return read_opener();
    if (byte == ')') return read_closer();
    if (const char* head = after_lambda_sign(at_))
      return has_names ? read_lambdas(head) : read_nameless_lambda(head);
    if (byte == ' ') ++at_;
    return byte == ' ';
  }

  /// What follows it must show that it is not the `x` of `x => e`, `x = e` or `x[e]`.
  bool read_variable() {
    const auto [symbol, length] = name_at(at_);
    if (symbol == nullptr) return false;
    const char* const end = at_ + length;
    const bool has_gap = *end == ' ' || (*end == '\n' && end + 1 != end_);
    if (*end != ')' && !(has_gap && starts_token(end + 1))) return false;
    use(*symbol, span(at_, end));
    at_ = *end == ' ' ? end + 1 : end;
    return true;
  }

  void use(Symbol& symbol, Span name) {
    if (has_names || !use_as_position(symbol, name)) builder_.use(symbol, name);
    open_.add_operand(builder_);
  }

  bool use_as_position(const Symbol& symbol, Span name) {
    if (!symbol.is_number || symbol.binder != Symbol::none || name.length > 2) return false;
    const auto first = static_cast<std::uint32_t>(at_[0] - '0');
    const auto last = static_cast<std::uint32_t>(at_[name.length - 1] - '0');
    if (first == 0 && name.length > 1) return false; // it earns a warning
    return builder_.use_if_bound(first * 10 * (name.length - 1) + last, name.offset);
  }

  /// What follows it must show that it starts neither `(x, y) => e` nor a comment.
  bool read_opener() {
    const char* inside = at_ + 1;
    Name first{nullptr, 0};
    if (is_letter_or_digit(*inside)) {
      first = name_at(inside);
      const char* const end = inside + first.length;
      if (first.symbol == nullptr || *end != ' ' || !starts_operand(end + 1)) return false;
    } else if (!starts_operand(inside)) {
      return false;
    }
    const Span opener = span(at_, inside);
    if (input_.is_unclosed(opener.offset)) return false;
    open_.enclose(builder_, Enclosure::round, opener);
    at_ = inside;
    if (first.symbol != nullptr) {
      use(*first.symbol, {offset_of(inside), first.length});
      at_ += first.length + 1;
    }
    return true;
  }

  bool read_closer() {
    if (!open_.has_term || open_.innermost != Enclosure::round) return false;
    open_.finish_bodies(builder_);
    open_.close(builder_);
    at_ += at_[1] == ' ' ? 2 : 1;
    return true;
  }

  /// `x.\y z.\w.`, and so on for as long as one head follows another.
  bool read_lambdas(const char* head) {
    Width binds = 0;
    for (; head != nullptr; head = after_lambda_sign(at_)) {
      Name name = name_at(head);
      if (name.symbol == nullptr || !has_names_then_dot(head + name.length)) break;
      for (;; name = name_at(head)) {
        builder_.add(Op::open, 1);
        builder_.bind(name.symbol, offset_of(head));
        ++binds;
        head += name.length + 1;
        if (head[-1] == '.') break;
      }
      at_ = head;
    }
    if (binds > 0) open_.start_lambdas(builder_, binds);
    return binds > 0;
  }

  bool has_names_then_dot(const char* text) {
    while (*text == ' ') {
      const Name name = name_at(text + 1);
      if (name.symbol == nullptr) return false;
      text += name.length + 1;
    }
    return *text == '.';
  }

  bool read_nameless_lambda(const char* after) {
    const char* body = *after == ' ' ? after + 1 : after;
    if (is_ascii_letter(*body) || !starts_operand(body)) return false;
    builder_.add(Op::open, 1);
    builder_.bind(nullptr, offset_of(at_));
    open_.push(builder_, OpenPhrases::Construct::lambda, 1);
    at_ = body;
    return true;
  }

  /// Null if there is none. `\l` might start a LaTeX command.
  static const char* after_lambda_sign(const char* text) {
    if (*text == '\\') return text[1] == 'l' ? nullptr : text + 1;
    return is_greek_lambda(text) ? text + 2 : nullptr;
  }
  static bool is_greek_lambda(const char* text) { return text[0] == '\xCE' && text[1] == '\xBB'; }

  /// Whether a name, a bracket or a lambda starts here, and so no comment or other gap does.
  static bool starts_operand(const char* text) {
    if (is_letter_or_digit(*text)) return true;
    if (*text == '(') return text[1] != '*';
    if (*text == '\\') return is_letter_or_digit(text[1]) || text[1] == ' ';
    return is_greek_lambda(text);
  }
  static bool starts_token(const char* text) { return starts_operand(text) || *text == ')'; }

  Name name_at(const char* text) {
    const bool may_be_cached =
        std::endian::native == std::endian::little && end_ - text >= ShortWord::bytes_read;
    if (may_be_cached) [[likely]] {
      const ShortWord word(text);
      const SymbolTable::Recent& recent = symbols_.recent_symbol(word.bytes);
      if (recent.bytes == word.bytes) [[likely]]
        return {recent.symbol, word.length};
    }
    return look_up(symbols_, text, offset_of(text), may_be_cached);
  }

  [[gnu::noinline]] static Name look_up(Builder& builder, const char* text, Offset offset,
                                        bool may_be_cached) {
    std::uint32_t length = 0;
    while (is_letter_or_digit(text[length])) ++length;
    const char after = text[length];
    const bool has_ended = after == ' ' || after == ')' || after == '.' || after == '\n';
    if (length == 0 || !has_ended || may_be_keyword({text, length})) return {nullptr, length};
    Symbol& symbol = builder.symbol({offset, length});
    if (may_be_cached && length <= ShortWord::longest) {
      const std::uint64_t bytes = ShortWord(text).bytes;
      builder.recent_symbol(bytes) = {bytes, &symbol};
    }
    return {&symbol, length};
  }

  [[nodiscard]] Offset offset_of(const char* text) const {
    return input_.offset() + static_cast<Offset>(text - start_);
  }
  [[nodiscard]] Span span(const char* begin, const char* end) const {
    return {offset_of(begin), static_cast<std::uint32_t>(end - begin)};
  }

  const Scanner& input_;
  Builder& symbols_;
  QuickBuilder builder_;
  OpenPhrases open_; ///< moved here, as the builder's state is, so that it stays in registers
  const char* start_;
  const char* end_; ///< of the lines in hand
  const char* at_;
};

template <bool has_names>
[[gnu::flatten, gnu::noinline]] std::size_t pass_phrases(const Scanner& input, Builder& builder,
                                                         OpenPhrases& open) {
  QuickBuilder::Steps steps; // NOLINT(*-member-init): only those that are written are read
  return CommonPhraseReader<has_names>(input, builder, std::exchange(open, {}), steps).run(open);
}

} // namespace

bool read_common_phrases(Scanner& input, Builder& builder, OpenPhrases& open) {
  if (input.empty()) return false;
  const std::size_t length = input.holds(grammar::named_lambda_terms{})
                                 ? pass_phrases<true>(input, builder, open)
                                 : pass_phrases<false>(input, builder, open);
  input.bump(length);
  return length > 0;
}

} // namespace codb
