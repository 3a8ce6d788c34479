#pragma once

#include "grammar/lambda_terms.hpp"
#include "read/resolve/builder.hpp"

namespace codb {

/// The stack of the reader of lambda terms: what has started, and awaits the end of the term inside
/// it. The grammar's actions and the loop over common phrases take turns on it.
class OpenPhrases {
public:
  using Enclosure = grammar::lambda::enclosure;
  enum class Construct : std::uint8_t { enclosure, lambda, let_body };

  struct Frame {
    Construct construct;
    Enclosure outer;       ///< the innermost enclosure before this started
    bool follows_function; ///< it is an argument
    Width binds;           ///< the variables of a lambda, a `let` or a spine's current argument
    Span opener;
  };

  explicit OpenPhrases(Builder& builder) : builder_(builder) { frames.reserve(32); }

  void push(Construct construct, Width binds, Span opener = {}) {
    push_quickly(frames, {construct, innermost, std::exchange(has_term, false), binds, opener});
  }
  void enclose(Enclosure which, Span opener) {
    push(Construct::enclosure, 0, opener);
    innermost = which;
  }
  /// Ends the innermost enclosure, once the bodies in it are finished.
  void close() {
    innermost = frames.back().outer;
    pop();
  }

  /// After the head of a lambda, whose names are bound already.
  void start_lambdas(Width binds) {
    const bool is_in_body =
        !has_term && !frames.empty() && frames.back().construct == Construct::lambda;
    if (is_in_body) frames.back().binds += binds;
    else push(Construct::lambda, binds);
    has_lambda_sign = true;
  }

  /// After the step of a variable.
  void add_operand() {
    if (std::exchange(has_term, true)) builder_.add(DeBruijn::Op::apply);
  }

  /// Ends the open lambdas and `let` bodies. They reach as far right as they can, so only a closing
  /// bracket or the end of the term does that.
  void finish_bodies() {
    for (; !frames.empty() && frames.back().construct != Construct::enclosure; pop()) {
      const Frame& frame = frames.back();
      if (frame.construct == Construct::lambda) {
        builder_.unbind_lambdas(frame.binds);
        continue;
      }
      for (Width left = frame.binds; left > 0; --left) {
        builder_.unbind_lambdas(1);
        builder_.add(DeBruijn::Op::let);
      }
    }
  }

  std::vector<Frame> frames;
  Enclosure innermost = Enclosure::none;
  bool has_term = false; ///< the innermost frame has a term, to which an operand is applied
  bool has_lambda_sign = false;

private:
  void pop() {
    if (frames.back().follows_function) builder_.add(DeBruijn::Op::apply);
    frames.pop_back();
  }

  Builder& builder_;
};

} // namespace codb
