#include "read/lint/linter.hpp"

#include "base/text.hpp"
#include "read/source/unicode.hpp"

#include <algorithm>
#include <utility>

namespace codb {
namespace {

bool is_among(std::string_view letter, std::string_view letters) {
  return letters.find(letter.front()) != std::string_view::npos;
}

/// `n-1`, `a-b`.
bool looks_like_difference(std::string_view name) {
  const std::size_t hyphen = name.find('-');
  if (hyphen == std::string_view::npos) return false;
  const std::string_view right = name.substr(hyphen + 1);
  return hyphen == 1 && (right.size() == 1 || is_number(right));
}

} // namespace

bool looks_like_bits(std::string_view digits) {
  return digits.size() >= 4 && digits.front() == '0' &&
         digits.find_first_not_of("01") == std::string_view::npos;
}

void Linter::start_item() {
  warnings_.clear();
  suspects_.clear();
  dotless_body_.reset();
  has_met_type_ = false;
  searches_ = 0;
}

void Linter::about_type(Span name) {
  if (std::exchange(has_met_type_, true)) return;
  warn(Code::ignored_input, name,
       "types on binders are not checked; the answer is the type of the term without them");
}

void Linter::warn(Code code, Span span, Message message) {
  constexpr std::size_t most_for_one_item = 20;
  if (warnings_.size() < most_for_one_item) warnings_.push_back({code, span, std::move(message)});
}

void Linter::report(Source& source, std::vector<Diagnostic>& diagnostics) {
  if (suspects_.empty() && warnings_.empty()) return;
  for (Suspect& suspect : std::exchange(suspects_, {})) {
    if (std::ranges::none_of(suspect.words, &Symbol::is_used)) {
      warnings_.push_back(std::move(suspect.warning));
      break; // the fix is the same for them all
    }
  }
  for (auto& [code, span, message] : std::exchange(warnings_, {}))
    diagnostics.push_back(Diagnostic::warning(code, source.locate(span), std::move(message)));
}

void Linter::note_symbol(Symbol& symbol) {
  constexpr std::array runs{"xy", "xyz", "yx", "yz", "fx", "sz", "mn", "ab", "abc"};
  symbol.is_letter_run = std::ranges::count(runs, symbol.name) > 0;
  if (unicode::is_ascii(symbol.name) || !learn(symbol.name)) return;
  const std::string look = unicode::look_of(symbol.name);
  lookalikes_.emplace_hint(lookalikes_.lower_bound(look), look, symbol.name); // newest first
}

void Linter::note_spelling(const Symbol& symbol, Span spelling) {
  constexpr std::string_view zero_width_space = "\u200B";
  const std::string_view text = source_.text(spelling.offset, spelling.length);
  if (text.find(zero_width_space) == std::string_view::npos || !learn(text)) return;
  warn(Code::suspicious_name, spelling,
       join("a zero-width space inside ", quote(symbol.name),
            " is ignored; if two names are meant, put a plain space there"));
}

bool Linter::learn(std::string_view spelling) {
  const bool is_new = spellings_.emplace(spelling).second;
  has_learnt_spellings_ = has_learnt_spellings_ || is_new;
  return is_new;
}

void Linter::copy_spellings(const Linter& other) {
  spellings_ = other.spellings_;
  lookalikes_ = other.lookalikes_;
}

void Linter::forget_spellings() {
  spellings_.clear();
  lookalikes_.clear();
}

void Linter::note_lone_binder(const Symbol& symbol, Span name) {
  if (!symbol.is_number) return;
  warn(Code::suspicious_name, name,
       join("this lambda binds the name ", quote(symbol.name), Advice::read_as_indices));
}

bool Linter::is_bound(std::string_view name) const {
  const Symbol* symbol = symbols_.find(name);
  return symbol != nullptr && symbol->binder != Symbol::none;
}

bool Linter::is_meaningful(std::string_view name) const {
  return is_bound(name) || definitions_.find(std::string(name)) != nullptr;
}

bool Linter::is_free(std::string_view name) const {
  const Symbol* symbol = symbols_.find(name);
  return symbol != nullptr && symbol->free_slot != Symbol::none;
}

std::optional<std::string> Linter::lookalike_of(const Symbol& symbol) const {
  if (lookalikes_.empty()) return std::nullopt;
  std::string look = unicode::look_of(symbol.name);
  if (is_meaningful(look)) return look;
  constexpr std::size_t most_searched = 32;
  auto [other, end] = lookalikes_.equal_range(look);
  for (std::size_t left = most_searched; other != end && left > 0; ++other, --left) {
    if (is_meaningful(other->second)) return other->second;
  }
  return std::nullopt;
}

/// `0b`, `2x`, `0xFF`, `succ0`; but not `x1` or `2'`.
std::optional<std::string> Linter::fix_for_joined_numeral(std::string_view name) const {
  constexpr std::string_view digits = "0123456789";
  const auto parted_at = [&](std::size_t place) {
    return join("if ", quote(join(name.substr(0, place), ' ', name.substr(place))),
                " is meant, put the space in");
  };
  if (!is_digit(name.front())) {
    const std::size_t stem = name.find_last_not_of(digits) + 1;
    if (stem < 3 || stem == name.size()) return std::nullopt;
    if (definitions_.find(std::string(name.substr(0, stem))) == nullptr) return std::nullopt;
    return parted_at(stem);
  }
  const std::size_t rest = name.find_first_not_of(digits);
  if (rest == std::string_view::npos || name[rest] == '\'') return std::nullopt;
  const bool has_base =
      name.size() > 2 && name.front() == '0' && rest == 1 && is_among(name.substr(1), "xXbo") &&
      name.find_first_not_of("0123456789abcdefABCDEF", 2) == std::string_view::npos;
  const bool is_one_number = is_among(name.substr(rest), "_eE") && is_digit(name.back());
  return has_base || is_one_number ? "a numeral has only decimal digits" : parted_at(rest);
}

void Linter::about_free_name(const Symbol& symbol, Span use) {
  const std::string_view name = symbol.name;
  if (use.offset == dotless_body_) {
    warn(Code::suspicious_name, use,
         join("with no dot a lambda binds one name, so ", quote(name),
              " is free here; put a '.' after the last name to be bound"));
  } else if (const auto other = lookalike_of(symbol)) {
    warn(Code::suspicious_name, use,
         join(quote(name), " is free: it looks like ", quote(*other),
              ", but has other characters; spell the two alike"));
  } else if (looks_like_difference(name) || (name.find('-') != std::string_view::npos &&
                                             is_bound(name.substr(0, name.find('-'))))) {
    warn(Code::suspicious_name, use,
         join(quote(name), " is one name, and is free; there are no infix operators, ",
              "so for a difference write 'sub a b'"));
  } else if (const auto fix = fix_for_joined_numeral(name)) {
    warn(Code::suspicious_name, use, join(quote(name), " is one name, and is free; ", *fix));
  } else if (name == "else" && is_free("then")) {
    warn(Code::suspicious_name, use,
         "'then' and 'else' are only free names here; write 'if c a b'");
  } else if (name == "import" && source_.byte_before(use.offset) == '\n') {
    warn(Code::suspicious_name, use,
         R"('import' is a free name here; to import a file, write: import "FILE")");
  }
}

/// `xy` in `λx.xy`, `ab` in `(λx.x)ab`, or `SKK`; but not `xs`, `max` or `if`.
bool Linter::is_run_of_variables(const std::vector<std::string_view>& letters, Span use) const {
  const auto has_meaning = [&](std::string_view letter) { return is_meaningful(letter); };
  if (std::ranges::all_of(letters, has_meaning)) return true;
  const bool follows_bracket = source_.byte_before(use.offset) == ')';
  const bool has_anchor = std::ranges::any_of(letters, [&](std::string_view letter) {
    return is_bound(letter) || (has_meaning(letter) && is_among(letter, "SKI"));
  });
  if ((!has_anchor && !follows_bracket) || letters.back() == "s") return false;
  const std::string_view usual = letters.size() == 2 ? "uvwxyzabcfgMNPQ" : "uvwxyzMNPQ";
  return std::ranges::all_of(letters, [&](std::string_view letter) {
    return has_meaning(letter) || is_among(letter, follows_bracket ? "uvwxyzabcfgpqMNPQ" : usual);
  });
}

void Linter::about_letters(const Symbol& symbol, Span use, std::span<const Binder> binders) {
  constexpr std::size_t most_binders_searched = 32;
  constexpr std::size_t longest_word = 32;
  if (symbol.name.size() > longest_word || (symbol.name.size() == 1 && binders.empty())) return;
  const std::vector<std::string_view> letters = unicode::letters_of(symbol.name);
  const auto searched = binders.last(std::min(binders.size(), most_binders_searched));
  Suspect suspect;
  const bool is_from_binders = std::ranges::all_of(letters, [&](std::string_view letter) {
    if (is_bound(letter)) return true;
    const auto holder = std::ranges::find_if(searched, [&](const Binder& binder) {
      const std::string& word = binder.name->name;
      return !binder.is_definition && word.size() <= longest_word &&
             word.find(letter) != std::string::npos &&
             std::ranges::count(unicode::letters_of(word), letter) > 0;
    });
    if (holder == searched.end()) return false;
    holder->name->is_used = holder->is_used;
    suspect.words.push_back(holder->name);
    return true;
  });
  if (is_from_binders) {
    suspect.warning = {Code::suspicious_name, use,
                       join(quote(symbol.name), " is free, but is spelt from the ",
                            "letters of a binder", Advice::split_letters)};
    suspects_.push_back(std::move(suspect));
  } else if (letters.size() > 1 && is_run_of_variables(letters, use)) {
    suspects_.push_back({{Code::suspicious_name, use,
                          join(quote(symbol.name), " is one free name", Advice::split_letters)},
                         {}});
  }
}

/// `λxy.xy`.
void Linter::about_letter_run(const Symbol& symbol, Span use) {
  const char after = source_.byte_before(use.end() + 1);
  if (source_.byte_before(use.offset) != '.' || (after != ')' && after != '\n')) return;
  suspects_.push_back({{Code::suspicious_name, use,
                        join(quote(symbol.name), " is one name", Advice::split_letters)},
                       {}});
}

void Linter::about_digits(const Symbol& symbol, Span use, bool is_numeral) {
  if (symbol.name.size() == 1 || symbol.name.front() != '0') return;
  if (is_numeral && !looks_like_bits(symbol.name)) return;
  warn(Code::suspicious_syntax, use,
       join(quote(symbol.name), " is read as one number",
            is_numeral ? Advice::read_as_bits : Advice::split_digits));
}

} // namespace codb
