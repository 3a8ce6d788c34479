#pragma once

#include "grammar/lambda_terms.hpp"
#include "read/resolve/builder.hpp"

namespace codb {

/// The stack of the reader of lambda terms: what has started, and awaits the end of the term inside
/// it. The grammar's actions and the loop over common phrases take turns on it, the one with a
/// Builder and the other with a QuickBuilder.
class OpenPhrases {
public:
  using Enclosure = grammar::lambda::enclosure;
  enum class Construct : std::uint8_t { enclosure, lambda, let_body };

  struct Frame {
    Construct construct;
    Enclosure outer;       ///< the innermost enclosure before this started
    bool follows_function; ///< it is an argument
    Width binds;           ///< the variables of a lambda, a `let` or a spine's current argument
    std::uint32_t first_step;
    Span opener;
  };

  /// After the `open` step of each variable that it binds.
  void push(auto& builder, Construct construct, Width binds, Span opener = {}) {
    frames.push({construct, innermost, std::exchange(has_term, false), binds,
                 builder.steps() - binds, opener});
  }
  void enclose(auto& builder, Enclosure which, Span opener) {
    push(builder, Construct::enclosure, 0, opener);
    innermost = which;
  }
  /// Ends the innermost enclosure, once the bodies in it are finished.
  void close(auto& builder) {
    innermost = frames.back().outer;
    pop(builder);
  }

  /// After the head of a lambda, whose names are bound already.
  void start_lambdas(auto& builder, Width binds) {
    const bool is_in_body =
        !has_term && !frames.empty() && frames.back().construct == Construct::lambda;
    if (is_in_body) frames.back().binds += binds;
    else push(builder, Construct::lambda, binds);
    has_lambda_sign = true;
  }

  /// After the step of a variable.
  void add_operand(auto& builder) {
    if (std::exchange(has_term, true)) builder.apply(1);
  }

  /// Ends the open lambdas and `let` bodies. They reach as far right as they can, so only a closing
  /// bracket or the end of the term does that.
  void finish_bodies(auto& builder) {
    for (; !frames.empty() && frames.back().construct != Construct::enclosure; pop(builder)) {
      const Frame& frame = frames.back();
      if (frame.construct == Construct::lambda) {
        builder.unbind_lambdas(frame.binds);
        continue;
      }
      for (Width left = frame.binds; left > 0; --left) {
        builder.unbind_lambdas(1);
        builder.add(DeBruijn::Op::let);
      }
    }
  }

  QuickStack<Frame> frames;
  Enclosure innermost = Enclosure::none;
  bool has_term = false; ///< the innermost frame has a term, to which an operand is applied
  bool has_lambda_sign = false;

private:
  void pop(auto& builder) {
    if (frames.back().follows_function) builder.apply(builder.steps() - frames.back().first_step);
    frames.pop();
  }
};

} // namespace codb
