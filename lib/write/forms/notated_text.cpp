#include "base/text.hpp"
#include "notation/haskell_escapes.hpp"
#include "write/forms/forms.hpp"
#include "write/forms/notated.hpp"
#include "write/json.hpp"

namespace codb {
namespace {

using notation::Dialect;

/// The code point that valid UTF-8 starts with, which is then taken off it.
std::uint32_t take_code_point(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::max(1, std::countl_one(first)));
  std::uint32_t code = length == 1 ? first : first & (0xFFU >> (length + 1));
  for (std::size_t at = 1; at < length && at < text.size(); ++at)
    code = code << 6U | (static_cast<unsigned char>(text[at]) & 0x3FU);
  text.remove_prefix(std::min(length, text.size()));
  return code;
}

/// As `show` writes it, so that `read` takes it.
void write_haskell_string(Output& out, std::string_view text) {
  out.put('"');
  while (!text.empty()) {
    const std::uint32_t code = take_code_point(text);
    const auto byte = static_cast<char>(code);
    const char next = text.empty() ? '"' : text.front();
    if (code > 0x7F) out.put(join('\\', code, is_digit(next) ? "\\&" : ""));
    else if (byte == '"' || byte == '\\') out.put(join('\\', byte));
    else if (byte >= '\a' && byte <= '\r')
      out.put(join('\\', notation::haskell_escape_letters[code - '\a']));
    else if (const std::string_view name = notation::haskell_control_name(byte); !name.empty())
      out.put(join('\\', name, name == "SO" && next == 'H' ? "\\&" : ""));
    else out.put(byte);
  }
  out.put('"');
}

/// Keeps to the templates' spacing, but parts two tokens that would otherwise be read as one.
class TextSpelling final : public NotationSpelling {
public:
  TextSpelling(Output& out, const WriteOptions& options)
      : out_(out), options_(options), lexicon_(options.notations->lexicon()),
        dialect_(options.notations->dialect()) {}

  void space(std::string_view text) override {
    if (text.empty() || last_ == Last::space) return;
    out_.put(text);
    last_ = Last::space;
  }
  void token(std::string_view text) override {
    put(text, Last::token);
    last_token_ = text;
  }
  void prefix_head(std::string_view name) override { put(name, Last::prefix_head); }
  void number(std::string_view digits) override { put(digits, Last::word); }

  void name(std::string_view text, bool is_quoted) override {
    if (is_quoted) return put_quoted(text);
    if (dialect_ != Dialect::sexp || lexicon_.is_name(text)) return put(text, Last::word);
    const auto is_plain = [](char byte) { return byte != '|' && byte != '\n'; };
    if (std::ranges::all_of(text, is_plain)) put(join('|', text, '|'), Last::word);
    else put_quoted(text);
  }

  void datum(const Datum& datum, bool is_quoted, bool is_tight) override {
    if (const auto* text = std::get_if<std::string>(&datum))
      return is_quoted ? put_quoted(*text) : put(*text, Last::bare);
    const std::int64_t number = std::get<std::int64_t>(datum);
    const bool needs_brackets = dialect_ == Dialect::haskell && number < 0 && is_tight;
    put(needs_brackets ? join('(', number, ')') : join(number), Last::word);
  }

  void gap(Label label) override {
    if (label == Label::cut) put("...", Last::word);
    else put(options_.unicode ? "⊥" : "_|_", Last::word);
  }
  void mark(std::string_view text) override {
    out_.put(text);
    last_ = Last::mark;
  }

private:
  enum class Last : std::uint8_t { space, mark, token, prefix_head, word, bare };

  void put(std::string_view text, Last kind) {
    if (!is_built_in(dialect_) && last_ != Last::space && needs_space_before(text, kind))
      out_.put(' ');
    out_.put(text);
    last_ = kind;
  }

  void put_quoted(std::string_view text) {
    if (lexicon_.settings().has_haskell_escapes) write_haskell_string(out_, text);
    else write_json_string(out_, text);
    last_ = Last::mark;
  }

  [[nodiscard]] bool needs_space_before(std::string_view text, Last kind) const {
    const std::string_view written = out_.view();
    const char last = written.back();
    const char first = text.front();
    if (last_ == Last::prefix_head) return false;
    if (lexicon_.would_fuse(last, first)) return true;
    if (last_ == Last::bare && !lexicon_.ends_bare(text)) return true;
    if (last_ == Last::token) {
      if (kind == Last::token && lexicon_.is_joined_keyword(last_token_) &&
          lexicon_.is_joined_keyword(text))
        return false;
      if (is_digit(first) && lexicon_.precedes_number(last_token_)) return false;
      if (first == '(' && lexicon_.would_start_prefix_form(last_token_)) return true;
      // `-3` is a number, but `n-3` is not.
      if (last_token_ == "-" && is_digit(first))
        return written.size() < 2 || !notation::ends_operand(written[written.size() - 2]);
    }
    const bool is_word = kind != Last::token || (notation::is_word_byte(first) && first != '\'');
    if (kind == Last::word && first == '-') return notation::ends_operand(last);
    const bool follows_word =
        last_ == Last::word ||
        (last_ == Last::token && notation::is_word_byte(last) && last_token_ != "'");
    return follows_word && (is_word || first == '\'');
  }

  Output& out_;
  const WriteOptions& options_;
  const notation::Lexicon& lexicon_;
  Dialect dialect_;
  Last last_ = Last::space;
  std::string_view last_token_;
};

} // namespace

void write_notated(Output& out, const Subject& subject, const WriteOptions& options) {
  if (!subject.scope_is_inferred && !is_foreign(options.form)) write_scope(out, subject);
  TextSpelling spelling(out, options);
  print_in_notations(out, subject, options, spelling);
}

} // namespace codb
