#pragma once

#include "read/parse/expected.hpp"
#include "read/parse/grammar_matcher.hpp"
#include "read/parse/line_cursor.hpp"
#include "read/recovery/explain.hpp"

// Joins a grammar to a reader, which is an object with any of these members:
//
//   on(Matched<Rule>)     the rule's action; if it returns false, the rule fails after all
//   holds(Question)       the answer to `when<Question>`
//   read(Language)        reads `embedded<Language>`
//   refuse(Missing<Rule>) throws the error for `need<Rule>`, where `expected` will not do
namespace codb {

/// The text that `Rule` has matched.
template <class Rule> struct Matched : Span {};
template <class Rule> struct Missing {};

template <class Rule> struct Action {
  template <class Reader>
  static auto apply(const Span& span, Reader& reader) -> decltype(reader.on(Matched<Rule>{span})) {
    return reader.on(Matched<Rule>{span});
  }
};

template <class Rule> struct Control : GrammarMatcher<Rule> {
  template <class Reader> [[noreturn]] static void raise(const Scanner&, Reader& reader) {
    if constexpr (requires { reader.refuse(Missing<Rule>{}); }) reader.refuse(Missing<Rule>{});
    else fail_expecting(reader.input(), expected<Rule>);
  }
};

/// For the two rules that most others contain. The scanner matches them, with a reader of its own.
template <bool (Scanner::*pass)()> struct CompiledOnce {
  template <tao::pegtl::apply_mode, tao::pegtl::rewind_mode, template <class...> class,
            template <class...> class>
  static bool match(Scanner& input, auto&) {
    return (input.*pass)();
  }
};
template <> struct Control<grammar::gap> : CompiledOnce<&Scanner::pass_gap> {};
template <> struct Control<grammar::any_name> : CompiledOnce<&Scanner::pass_name> {};
template <template <class...> class Actions, class Input, class Reader>
constexpr bool uses_reader<grammar::gap, Actions, Input, Reader> = false;
template <template <class...> class Actions, class Input, class Reader>
constexpr bool uses_reader<grammar::any_name, Actions, Input, Reader> = false;

/// Most of a comment, which the C library's search passes many times faster than a rule would.
template <> struct Control<grammar::rest_of_line> {
  template <tao::pegtl::apply_mode, tao::pegtl::rewind_mode, template <class...> class,
            template <class...> class>
  static bool match(Scanner& input, auto&) {
    const std::string_view rest(input.current(), input.size(0));
    input.bump(std::min(rest.find('\n'), rest.size()));
    return true;
  }
};

/// For a small rule that is tried at every token or item, and so must make no calls.
template <class Rule> struct Flattened {
  template <tao::pegtl::apply_mode applies, tao::pegtl::rewind_mode rewinds,
            template <class...> class Actions, template <class...> class Controls>
  [[gnu::flatten]] static bool match(auto& input, auto& reader) {
    return GrammarMatcher<Rule>::template match<applies, rewinds, Actions, Controls>(input, reader);
  }
};
template <> struct Control<grammar::fast_gap> : Flattened<grammar::fast_gap> {};
template <> struct Control<grammar::fast_line_break> : Flattened<grammar::fast_line_break> {};
template <> struct Control<grammar::fast_name> : Flattened<grammar::fast_name> {};

/// For a fast path that stays within a line: all of it is inlined, and runs on a LineCursor.
template <class Rule> struct InlineInOneLine {
  template <tao::pegtl::apply_mode applies, tao::pegtl::rewind_mode rewinds,
            template <class...> class Actions, template <class...> class Controls>
  [[gnu::flatten, gnu::noinline]] static bool match(Scanner& input, auto& reader) {
    if (input.empty()) return false;
    LineCursor cursor(input);
    if (!GrammarMatcher<Rule>::template match<applies, rewinds, Actions, Controls>(cursor, reader))
      return false;
    input.bump(cursor.offset() - input.offset());
    return true;
  }
};
/// For the general rule beside a fast path, which would otherwise be inlined into the hot loop.
template <class Rule> struct OutOfLine {
  template <tao::pegtl::apply_mode applies, tao::pegtl::rewind_mode rewinds,
            template <class...> class Actions, template <class...> class Controls>
  [[gnu::noinline]] static bool match(Scanner& input, auto& reader) {
    return GrammarMatcher<Rule>::template match<applies, rewinds, Actions, Controls>(input, reader);
  }
};

/// What every reader has.
class GrammarReader {
public:
  explicit GrammarReader(Scanner& input) : input_(input) {}
  [[nodiscard]] Scanner& input() const { return input_; }

protected:
  Scanner& input_;
};

/// Matches `Rule` here, with the actions of `reader`. Throws SyntaxError.
template <class Rule> bool parse(auto& reader) {
  using namespace tao::pegtl;
  return Control<Rule>::template match<apply_mode::action, rewind_mode::required, Action, Control>(
      reader.input(), reader);
}

/// For a rule that has no actions.
template <class Rule> bool pass(Scanner& input) {
  GrammarReader reader(input);
  return parse<Rule>(reader);
}

template <class Rule> [[nodiscard]] bool is_at(Scanner& input) {
  return pass<grammar::at<Rule>>(input);
}

} // namespace codb
