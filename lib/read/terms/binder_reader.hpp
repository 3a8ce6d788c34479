#pragma once

#include "grammar/binders.hpp"
#include "read/parse/actions.hpp"
#include "read/resolve/builder.hpp"

namespace codb {

/// The actions for binders, which the readers of terms and of items share.
class BinderReader : public GrammarReader {
public:
  BinderReader(Scanner& input, Builder& builder) : GrammarReader(input), builder_(builder) {}

  template <grammar::spelling word> [[nodiscard]] bool holds(grammar::unclaimed<word>) const {
    return !builder_.is_claimed(word.view());
  }

  void on(Matched<grammar::binder> name) {
    builder_.for_each_binder_in(name, [&](Span letter) { bind_lambda(letter); });
  }

  void on(Matched<grammar::type_name> name) {
    if (builder_.options().warns_of_types) builder_.linter().about_type(name);
  }

  void on(Matched<grammar::argument_start> start) { builder_.start_argument(start.offset); }
  void on(Matched<grammar::argument_binder> name) {
    builder_.for_each_binder_in(name, [&](Span letter) { builder_.bind_in_argument(letter); });
  }

protected:
  using Op = DeBruijn::Op;

  void bind_lambda(Span name) {
    builder_.add(Op::open, 1);
    builder_.bind(&builder_.new_name(name), name.offset);
    ++binders_in_head_;
  }
  /// How many names the head that has just been read binds.
  Width take_binders() { return std::exchange(binders_in_head_, 0); }

  Builder& builder_;

private:
  Width binders_in_head_ = 0;
};

} // namespace codb
