#pragma once

#include "grammar/lexical/rules.hpp"

#include <tao/pegtl/nothing.hpp>

// The part of a PEGTL control class that matches a rule and runs its action. PEGTL's `normal` would
// do, but is several times slower to compile. It instantiates eight functions for each rule, for
// hooks that are not used here, and does so again for each reader.
namespace codb {

/// Takes the reader's place in a rule that has no use for one, such as `comma`. All readers then
/// share one copy of that rule's code.
struct NoReader {};

template <class Action, class Input, class Reader>
concept Applies = requires(const typename Input::action_t& matched, Reader& reader) {
  Action::apply(matched, reader);
};

/// Whether a rule of this form (its `rule_t`) calls the reader, whatever actions the reader has.
/// `nested` counts as one that does, because a search through its parts would come back to it.
template <class Form, class Input> constexpr bool calls_reader = false;
template <class Question, class Input>
constexpr bool calls_reader<grammar::when<Question>, Input> = !grammar::Answers<Input, Question>;
template <class Language, class Input>
constexpr bool calls_reader<grammar::embedded<Language>, Input> = true;
template <class Rule, class Input> constexpr bool calls_reader<grammar::nested<Rule>, Input> = true;
template <class Rule, class Input>
constexpr bool calls_reader<tao::pegtl::internal::raise<Rule>, Input> = true;

/// Whether `Rule`, or any rule inside it, has an action or calls the reader.
template <class Rule, template <class...> class Action, class Input, class Reader>
constexpr bool uses_reader = []<class... Parts>(tao::pegtl::type_list<Parts...>) {
  if constexpr (calls_reader<typename Rule::rule_t, Input> || Applies<Action<Rule>, Input, Reader>)
    return true;
  else return (uses_reader<Parts, Action, Input, Reader> || ...);
}(typename Rule::subs_t{});

/// A rule with no parts, which takes only the input: `one<'('>`, `eof`.
template <class Rule, class Input>
concept Atom = requires(Input& input) { Rule::match(input); };

template <tao::pegtl::apply_mode applies, class Action, class Input, class Reader>
concept RunsAction = applies == tao::pegtl::apply_mode::action && Applies<Action, Input, Reader>;

template <class Rule, template <class...> class Action, class Input, class Reader>
concept DropsReader =
    !std::is_same_v<Reader, NoReader> && !uses_reader<Rule, Action, Input, Reader>;

template <class Rule> struct GrammarMatcher {
  template <tao::pegtl::apply_mode applies, tao::pegtl::rewind_mode rewinds,
            template <class...> class Action, template <class...> class Control, class Input,
            class Reader>
  static bool match(Input& input, [[maybe_unused]] Reader& reader) {
    using namespace tao::pegtl;
    if constexpr (RunsAction<applies, Action<Rule>, Input, Reader>) {
      auto start = input.template mark<rewind_mode::required>();
      if constexpr (Atom<Rule, Input>) {
        if (!Rule::match(input)) return false;
      } else {
        if (!Rule::template match<applies, rewind_mode::active, Action, Control>(input, reader))
          return false;
      }
      const typename Input::action_t matched(start.iterator(), input);
      if constexpr (std::is_void_v<decltype(Action<Rule>::apply(matched, reader))>) {
        Action<Rule>::apply(matched, reader);
        return start(true);
      } else {
        return start(Action<Rule>::apply(matched, reader));
      }
    } else if constexpr (Atom<Rule, Input>) {
      return Rule::match(input);
    } else if constexpr (DropsReader<Rule, Action, Input, Reader>) {
      NoReader none;
      return Rule::template match<apply_mode::nothing, rewinds, nothing, Control>(input, none);
    } else {
      return Rule::template match<applies, rewinds, Action, Control>(input, reader);
    }
  }
};

} // namespace codb
