#include "read/recovery/stray_dot.hpp"

#include "base/text.hpp"
#include "read/parse/actions.hpp"

namespace codb {
namespace {

constexpr std::string_view word_ends = " \t\n.,;:()[]{}\\=>";

bool has_word(std::string_view text, std::string_view word) {
  const auto is_end = [](char byte) { return word_ends.find(byte) != std::string_view::npos; };
  for (std::size_t at = text.find(word); at != std::string_view::npos;
       at = text.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    const bool starts = at == 0 || is_end(text[at - 1]) || text.substr(0, at).ends_with("λ");
    if (starts && (end == text.size() || is_end(text[end]))) return true;
  }
  return false;
}

/// The text near a dot.
struct AroundDot {
  std::string_view earlier; ///< before `name`
  std::string_view name;    ///< the last before the dot; none after a bracket
  std::string_view later;   ///< the rest of the line
  bool has_space_before = false;

  [[nodiscard]] bool has_space_after() const { return later.empty() || later.front() == ' '; }

  /// The dot of a lambda, if only names and opening brackets stand between it and this one.
  [[nodiscard]] std::size_t dot_of_lambda() const {
    const std::size_t sign = earlier.find_last_of(".)=;");
    return sign != std::string_view::npos && earlier[sign] == '.' ? sign : std::string_view::npos;
  }

  /// Whether the dot likelier ends binders, as in `x. f x`, than composes, as in `f . g`.
  /// Composition has a space on both sides or on neither, and seldom brings in a new name.
  [[nodiscard]] bool ends_binders() const {
    if (name.empty()) return false;
    if (!has_space_before && has_space_after()) return true;
    const bool is_new = !has_word(earlier, name);
    if (is_new && has_word(later, name)) return true;
    const std::size_t dot = dot_of_lambda();
    if (dot == std::string_view::npos) return false;
    const bool is_spaced_alike = earlier.substr(0, dot).ends_with(' ') == has_space_before &&
                                 earlier.substr(dot + 1).starts_with(' ') == has_space_after();
    return is_spaced_alike && (is_new || !has_space_before);
  }
};

AroundDot around_dot(const Scanner& input) {
  constexpr std::size_t reach = 400;
  std::string_view before = input.item_so_far();
  before.remove_prefix(before.size() - std::min(before.size(), reach));
  const std::string_view after = std::string_view(input.current(), input.size(0)).substr(1, reach);
  const std::string_view trimmed = before.substr(0, before.find_last_not_of(" \t\n") + 1);
  const std::size_t name = trimmed.find_last_of(word_ends) + 1;
  return {trimmed.substr(0, name), trimmed.substr(name), after.substr(0, after.find('\n')),
          trimmed.size() < before.size()};
}

bool ends_item(Scanner& input) {
  using namespace grammar;
  return is_at<seq<dot, sor<one<';', ')'>, eof, when<at_new_item>>>>(input);
}

std::string_view advice_on_dot(Scanner& input) {
  if (input.item_so_far().find("Λ") != std::string_view::npos) {
    return "'Λ' is a letter, since terms are untyped; leave out abstraction over types, or write "
           "'λ'";
  }
  if (ends_item(input)) return "a term has no full stop; take the dot away";
  const AroundDot around = around_dot(input);
  if (is_number(around.name) && !around.later.empty() && is_digit(around.later.front()))
    return "a numeral is a whole number";
  if (!around.ends_binders()) {
    return R"(a dot only ends the names after a lambda ('\' or 'λ'); for 'f . g' write '\x. f (g x)')";
  }
  if (around.dot_of_lambda() != std::string_view::npos)
    return R"(each dot needs a lambda of its own; to bind two names, write '\x y. e' or '\x. \y. e')";
  return R"(the names before a dot need a lambda, as in '\x. e' or 'λx. e'; a shell may take the backslash away, unless it is in single quotes)";
}

} // namespace

std::string explain_dot(Scanner& input) { return join("unexpected '.': ", advice_on_dot(input)); }

} // namespace codb
