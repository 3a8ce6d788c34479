#pragma once

#include "term/term.hpp"

#include <string>
#include <vector>

namespace codb {

/// De Bruijn terms, written out flat for a stack machine, so that depth costs no recursion. In the
/// comment on an operation, "this" is its operand.
/// They belong to no store and no thread. `\x. f x` is
///
///   open(1)  free(f)  bound(0)  apply  lambda
struct DeBruijn {
  enum class Op : std::uint8_t {
    // Each of these pushes a term.
    bound,         ///< the variable with this index
    free,          ///< the free variable at this level of the scope
    numeral,       ///< this Church numeral
    scott_numeral, ///< this Scott numeral
    datum,         ///< this entry of `data`
    defined,       ///< the term that the `define` with this number took

    open,      ///< enters this many binders; the next three leave them
    lambda,    ///< leaves one; the operand is a hint: 0, or one more than a place in `hints`
    recursive, ///< likewise, but makes the fixed point if the variable is used, else just the body
    abstract,  ///< leaves those of its `argument`, and makes `x y. body`; the operand is a hint

    apply, ///< takes a function, then its argument; the function ends this many steps back, or 0
    let,   ///< takes an argument, then its function

    constructor, ///< starts the arguments of this label
    spine,       ///< starts this many arguments of the variable before it
    argument,    ///< starts one of them, which binds this many variables
    close,       ///< ends them, and takes this many

    define,   ///< takes a term for later use by `defined`
    remember, ///< notes the last term's node, and leaves it there
    recall,   ///< pushes a remembered node again, as this entry of `recalls` says
    image,    ///< the `argument` after it is to replace the free variable at this level
    conjunct, ///< the terms after it may be of another sort; the operand is a `Conjunct`
  };

  struct Step {
    Op op;
    std::uint32_t operand;

    [[nodiscard]] bool is_numeral() const { return op == Op::numeral || op == Op::scott_numeral; }
    [[nodiscard]] bool is_about_arguments() const {
      return op >= Op::constructor && op <= Op::close;
    }
  };

  /// A shared subterm, which may use other variables than it did the first time.
  struct Recall {
    std::uint32_t remembered;
    std::vector<Level> support;
  };

  void add(Op op, std::uint32_t operand = 0) { steps.push_back({op, operand}); }

  std::vector<Step> steps;
  std::vector<Datum> data;
  std::vector<std::vector<std::string>> hints;
  std::vector<Recall> recalls;
};

/// The terms that `source` leaves on the stack, in a scope of `free_variables` (the paper's
/// `code`).
[[nodiscard]] std::vector<Term> to_co_de_bruijn(Store& store, const DeBruijn& source,
                                                Width free_variables);

/// The way back. It costs the term's size as a tree.
[[nodiscard]] DeBruijn to_de_bruijn(const Store& store, Term term);

} // namespace codb
