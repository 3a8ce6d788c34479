#pragma once

#include <algorithm>
#include <array>
#include <string_view>
#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/contrib/analyze_traits.hpp>
#include <tao/pegtl/rules.hpp>
#include <tao/pegtl/utf8.hpp>

// What the grammars add to PEGTL's own rules. Start here to read any of them.
//
// Each file opens with its language in EBNF: [ x ] is optional, { x } is zero or more, x+ is one or
// more, and of the choices x | y the first that matches is taken. The EBNF shows the structure and
// the usual spellings. The rules below it add the Unicode and LaTeX ones, layout and lookahead.
//
// A grammar has no actions and no messages. Those belong to its *reader*, a class in lib/read. So
// that a reader can tell the uses of a rule apart, each use has a name of its own, as in
// `struct binder : name {}`. A rule that is just `success` marks a place for an action.
//
// A *question* is a semantic predicate: an empty struct, which the input or the reader answers when
// `when<Question>` is matched.
//
// Where the EBNF of terms is recursive, the rules are not, since deep input would overflow the call
// stack. A term is matched as a flat run of *phrases*. Each opens something, closes something or is
// a leaf, so `f (\x. x)` is `f`, `(`, `\x.`, `x`, `)`. The reader keeps the stack of what is open.
namespace codb::grammar {

using namespace tao::pegtl;

/// A string literal as a template argument.
template <std::size_t size> struct spelling {
  // NOLINTNEXTLINE(*-avoid-c-arrays): that is what a literal is
  constexpr spelling(const char (&literal)[size]) { std::copy_n(literal, size, bytes.begin()); }
  [[nodiscard]] constexpr std::string_view view() const { return {bytes.data(), size - 1}; }
  std::array<char, size> bytes{};
};

/// Matches `word`. Its first byte is tested first, which mostly saves a call of memcmp.
template <spelling word, class = std::make_index_sequence<word.view().size()>> struct exactly;
template <spelling word, std::size_t... places>
struct exactly<word, std::index_sequence<places...>>
    : seq<at<one<word.bytes[0]>>, string<word.bytes[places]...>> {};

/// The first of `words` that stands here.
template <spelling... words> struct text : sor<exactly<words>...> {};

/// As `must`, but the message points at the start of `Rule`, not at where it gave up.
template <class Rule> struct need : sor<Rule, tao::pegtl::raise<Rule>> {};

/// Looks ahead first, so that the actions inside run only if all of it matches.
template <class... Rules> struct all_or_none : seq<at<Rules...>, need<seq<Rules...>>> {};

template <class Input, class Question>
concept Answers = requires(Input& input) { input.holds(Question{}); };

/// Takes no text, and matches if the input or its reader says that `Question` holds.
template <class Question> struct when {
  using rule_t = when;
  using subs_t = empty_list;

  template <apply_mode, rewind_mode, template <class...> class, template <class...> class>
  static bool match(auto& input, [[maybe_unused]] auto& reader) {
    if constexpr (Answers<decltype(input), Question>) return input.holds(Question{});
    else return reader.holds(Question{});
  }
};
template <class Question> struct unless : not_at<when<Question>> {};

/// Text in another language, which has a grammar and a reader of its own.
template <class Language> struct embedded {
  using rule_t = embedded;
  using subs_t = empty_list;

  template <apply_mode, rewind_mode, template <class...> class, template <class...> class>
  static bool match(auto&, auto& reader) {
    reader.read(Language{});
    return true;
  }
};

/// The only way that a rule may contain itself. It fails at the input's limit on depth.
template <class Rule> struct nested {
  using rule_t = nested;
  using subs_t = type_list<Rule>;

  template <apply_mode applies, rewind_mode rewinds, template <class...> class Action,
            template <class...> class Control>
  static bool match(auto& input, auto& reader) {
    return input.one_level_down([&] {
      return Control<Rule>::template match<applies, rewinds, Action, Control>(input, reader);
    });
  }
};

} // namespace codb::grammar

namespace tao::pegtl {

template <class Name, class Question>
struct analyze_traits<Name, codb::grammar::when<Question>> : analyze_opt_traits<> {};
template <class Name, class Language>
struct analyze_traits<Name, codb::grammar::embedded<Language>> : analyze_any_traits<> {};
template <class Name, class Rule>
struct analyze_traits<Name, codb::grammar::nested<Rule>> : analyze_seq_traits<Rule> {};

} // namespace tao::pegtl
