#pragma once

#include "term/graph.hpp"

// The machine runs lambda terms, so a described term is translated to one:
//
//   op(a, x. b)  ->  atom:op/2 a (\x. b)          m[a, b]  ->  m a b
//
// An argument that binds is then a closure, and hereditary substitution costs what beta costs.
namespace codb::compiled {

/// What an atom stands for. The arity is part of it, since a constructor with a count has several.
struct Operator {
  Label label;
  std::uint32_t arity;
  bool is_inert = false; ///< it is known to be no redex
};

/// The label of a built-in operator, for NormalValues. It gives its second argument if all the rest
/// are distinct variables, and otherwise its first.
constexpr Label choice_by_variables = Label::mark;

[[nodiscard]] Term atom_for(Store& store, Operator head, Width scope);
/// For an atom that is no datum.
[[nodiscard]] Operator operator_of(const Store& store, NodeId atom);

/// Does that translation, once for each node.
class Translator {
public:
  /// With `passes_closures`, `x y. m[x, y]` is eta-reduced to `m`, which must then stand for a
  /// closure.
  Translator(Store& store, bool passes_closures)
      : store_(store), passes_closures_(passes_closures), rewriter_(store) {}

  [[nodiscard]] Term translate(Term term);

private:
  [[nodiscard]] NodeId translate_root(NodeId node);
  [[nodiscard]] NodeId closure_for(NodeId binder);

  Store& store_;
  bool passes_closures_;
  GraphRewriter rewriter_;
  Buffer<Term> members_;
};

/// Adds the arguments of a constructor to `members`, each with its binders.
void add_unopened(Store& store, Term term, Buffer<Term>& members);

/// Common subexpression elimination on a translated term: `f (g x) (g x)` becomes
/// `let y = g x in f y y`, so that `g x` is evaluated once.
[[nodiscard]] Term with_sharing(Store& store, Term term);

} // namespace codb::compiled
