#pragma once

#include "read/resolve/builder.hpp"

namespace codb {

/// Stands in for a Builder in the reader's inner loop, with the same calls. It borrows the stack of
/// binders, and collects steps in an array, so that all which changes at each token fits in
/// registers. Whatever is less usual than a bound variable goes to the Builder itself.
class QuickBuilder {
public:
  using Op = DeBruijn::Op;
  using Steps = std::array<DeBruijn::Step, 1024>;

  /// Until `finish`, `builder` may be asked only for symbols.
  QuickBuilder(Builder& builder, Steps& steps)
      : builder_(builder), steps_(steps), next_(steps.data()), steps_given_(builder.steps()),
        binders_(std::move(builder.binders_)), keeps_names_(builder.options().keeps_names) {}

  void finish() {
    give_steps();
    builder_.binders_ = std::move(binders_);
  }

  [[nodiscard]] std::uint32_t steps() const {
    return steps_given_ + static_cast<std::uint32_t>(next_ - steps_.data());
  }
  void add(Op op, std::uint32_t operand = 0) {
    builder_.note_step(op, operand);
    push({op, operand});
  }
  void apply(std::uint32_t argument_steps) { push({Op::apply, argument_steps + 1}); }

  void use(Symbol& symbol, Span token) {
    if (symbol.binder == Symbol::none || symbol.is_letter_run) [[unlikely]]
      return with_builder([&] { builder_.use(symbol, token); });
    symbol.is_used = true;
    binders_[symbol.binder].is_used = true;
    add(Op::bound, depth() - 1 - symbol.binder);
  }

  /// A fast path for `Builder::use_position`. False, with nothing done, unless `number` is an index
  /// or a level of a variable that the term itself binds.
  [[nodiscard]] bool use_if_bound(std::uint32_t number, Offset offset) {
    const ReadOptions& options = builder_.options();
    const Width bound = depth() - builder_.hidden_binders_;
    const Width scope = builder_.declared() + bound;
    const std::uint32_t position = number - options.base; // vast if it wraps round
    const std::uint32_t index = options.form == Form::level ? scope - 1 - position : position;
    if (position >= scope || index >= bound) return false;
    push_quickly(builder_.marks_, {steps(), offset});
    add(Op::bound, index);
    return true;
  }

  void bind(Symbol* name, Offset offset) {
    if (depth() == widest_scope) [[unlikely]] {
      finish();
      Builder::refuse_wider_scope(offset);
    }
    push_binder(binders_, name);
  }

  void unbind_lambdas(Width count) {
    if (keeps_names_) [[unlikely]] {
      for (; count > 0; --count) unbind_lambda(builder_.add_hint({binders_.end() - 1, 1}));
    } else {
      for (; count > 0; --count) unbind_lambda(0);
    }
  }

private:
  [[nodiscard]] Width depth() const { return static_cast<Width>(binders_.size()); }

  void unbind_lambda(std::uint32_t hint) {
    add(Op::lambda, hint);
    pop_binder(binders_);
  }

  void push(DeBruijn::Step step) {
    if (next_ == steps_.data() + steps_.size()) [[unlikely]]
      give_steps();
    *next_++ = step;
  }

  void give_steps() {
    steps_given_ = steps();
    if (next_ != steps_.data()) builder_.add_steps({steps_.data(), next_});
    next_ = steps_.data();
  }

  void with_builder(auto task) {
    finish();
    task();
    binders_ = std::move(builder_.binders_);
    steps_given_ = builder_.steps();
  }

  Builder& builder_;
  Steps& steps_;
  DeBruijn::Step* next_;
  std::uint32_t steps_given_;
  QuickStack<Binder> binders_;
  bool keeps_names_;
};

} // namespace codb
