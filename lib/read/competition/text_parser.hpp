#pragma once

#include "base/text.hpp"
#include "read/parse/grammar_matcher.hpp"
#include "read/source/diagnostic.hpp"
#include "read/source/unicode.hpp"
#include "term/syntax.hpp"

#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>

// Joins a grammar to a reader as read/parse/actions.hpp does, but for a whole text with no layout.
namespace codb::competition {

/// What the message for a missing `Rule` says was expected.
template <class Rule> constexpr std::string_view wanted = "something else";

/// The text that `Rule` has matched.
template <class Rule> struct Found {
  Offset offset;
  std::string_view text;
};

class Text : public tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy> {
public:
  explicit Text(std::string_view text) : memory_input(text.data(), text.size(), "") {}

  [[nodiscard]] Offset offset_of(const char* place) const {
    return static_cast<Offset>(place - begin());
  }

  bool one_level_down(auto match) {
    if (++depth_ == deepest_kind) {
      throw SyntaxError(Code::size_limit, {offset_of(current())},
                        join("type depth limit of ", deepest_kind, " reached"));
    }
    const bool has_matched = match();
    --depth_;
    return has_matched;
  }

  [[noreturn]] void refuse(std::string_view what) const {
    const std::string_view rest(current(), size());
    const Offset offset = offset_of(current());
    if (rest.empty()) {
      const std::size_t last = std::string_view(begin(), offset).find_last_not_of(" \t\n");
      throw SyntaxError(Code::unexpected_end, {last + 1},
                        join("expected ", what, ", found the end of the text"));
    }
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t\n(),\\:."));
    const std::size_t first = unicode::first_of(rest).length;
    throw SyntaxError(Code::unexpected_token, {offset},
                      join("expected ", what, ", found ",
                           word.size() > first ? quote(printable(word)) : unicode::describe(rest)));
  }

private:
  std::uint32_t depth_ = 0;
};

template <class Rule> struct Action {
  template <class Reader>
  static auto apply(const auto& matched, Reader& reader) -> decltype(reader.on(Found<Rule>{})) {
    const auto offset = static_cast<Offset>(matched.begin() - matched.input().begin());
    return reader.on(Found<Rule>{offset, matched.string_view()});
  }
};

template <class Rule> struct Control : GrammarMatcher<Rule> {
  [[noreturn]] static void raise(const Text& input, auto&) { input.refuse(wanted<Rule>); }
};

/// Throws SyntaxError.
template <class Rule> bool parse_text(std::string_view text, auto& reader) {
  Text input(text);
  return tao::pegtl::parse<Rule, Action, Control>(input, reader);
}

/// For a rule that has no actions.
template <class Rule> bool pass(Text& input) {
  NoReader none;
  return tao::pegtl::parse<Rule, tao::pegtl::nothing, Control>(input, none);
}

template <class Rule> [[nodiscard]] bool starts_as(std::string_view text) {
  Text input(text);
  return pass<Rule>(input);
}

} // namespace codb::competition
