#pragma once

#include "read/parse/expected.hpp"
#include "read/parse/line_cursor.hpp"
#include "read/recovery/explain.hpp"

#include <tao/pegtl/match.hpp>
#include <tao/pegtl/normal.hpp>
#include <tao/pegtl/nothing.hpp>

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

template <class Rule> struct Action : tao::pegtl::maybe_nothing {
  template <class Reader>
  static auto apply(const Span& span, Reader& reader) -> decltype(reader.on(Matched<Rule>{span})) {
    return reader.on(Matched<Rule>{span});
  }
};

template <class Rule> struct Control : tao::pegtl::normal<Rule> {
  template <class Reader> [[noreturn]] static void raise(const Scanner&, Reader& reader) {
    if constexpr (requires { reader.refuse(Missing<Rule>{}); }) reader.refuse(Missing<Rule>{});
    else fail_expecting(reader.input(), expected<Rule>);
  }
};

template <bool (Scanner::*pass)()> struct CompiledOnce {
  template <tao::pegtl::apply_mode, tao::pegtl::rewind_mode, template <class...> class,
            template <class...> class>
  static bool match(Scanner& input, auto&) {
    return (input.*pass)();
  }
};
template <> struct Control<grammar::gap> : CompiledOnce<&Scanner::pass_gap> {};
template <> struct Control<grammar::any_name> : CompiledOnce<&Scanner::pass_name> {};

/// For the rule that takes most of the time, which stays within a line, and for those that would
/// crowd it.
template <class Rule> struct InlineInOneLine : tao::pegtl::normal<Rule> {
  template <tao::pegtl::apply_mode applies, tao::pegtl::rewind_mode rewinds,
            template <class...> class Actions, template <class...> class Controls>
  [[gnu::flatten, gnu::noinline]] static bool match(Scanner& input, auto& reader) {
    if (input.empty()) return false;
    LineCursor cursor(input);
    if (!tao::pegtl::match<Rule, applies, rewinds, Actions, Controls>(cursor, reader)) return false;
    input.bump(cursor.offset() - input.offset());
    return true;
  }
};
template <class Rule> struct OutOfLine : tao::pegtl::normal<Rule> {
  template <tao::pegtl::apply_mode applies, tao::pegtl::rewind_mode rewinds,
            template <class...> class Actions, template <class...> class Controls>
  [[gnu::noinline]] static bool match(Scanner& input, auto& reader) {
    return tao::pegtl::match<Rule, applies, rewinds, Actions, Controls>(input, reader);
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
