#pragma once

#include "term/store.hpp"

#include <span>

// Terms, the smart constructors that build them and the views that take them apart.
//
// A constructor with no argument is a labelled unit, with one a labelled binder (perhaps of no
// variables), and with more a labelled pair whose left side holds all but the last:
//
//   op(a, x. b, c)  =  pair:op( pair(a, binder(x, b)), c )
//   m[a, b]         =  pair:spine( variable, pair(a, b) )
namespace codb {

/// A node, and the thinning that embeds its support in some scope (the paper's ⇑).
struct Term {
  NodeId node = NodeId::variable;
  Thinning thinning;

  [[nodiscard]] Width scope() const { return thinning.width(); }
  friend bool operator==(const Term&, const Term&) = default;
};

/// A term as a key of a HashMap, with room for whatever else tells its uses apart.
struct TermKey {
  Thinning thinning;
  NodeId node;
  std::uint32_t context;

  explicit TermKey(Term term, std::uint32_t other = 0)
      : thinning(term.thinning), node(term.node), context(other) {}
};

/// A node in the scope of just its own `support` variables (`unit⇑`).
[[nodiscard]] inline Term whole(NodeId node, Width support) {
  return {node, Thinning::identity(support)};
}

[[nodiscard]] inline Term closed(NodeId node, Width scope) { return {node, Thinning::none(scope)}; }

/// The same term in a larger scope (`thin⇑`). It needs no store, since it looks at no node.
[[nodiscard]] inline Term weaken(Term term, Thinning embedding) {
  return {term.node, compose(term.thinning, embedding)};
}

/// The same term under more binders, or outside some that it does not use.
[[nodiscard]] inline Term in_scope(Term term, Width scope) {
  return {term.node, resize(term.thinning, scope)};
}

/// `vaR`.
[[nodiscard]] inline Term variable(Level level, Width scope) {
  return {NodeId::variable, Thinning::only(level, scope)};
}

/// A relevant pair (`,R`).
[[nodiscard]] inline Term pair(Store& store, Label label, Term left, Term right) {
  const auto [support, cover] = coproduct(left.thinning, right.thinning);
  return {store.add_pair(label, left.node, right.node, cover), support};
}

/// Binds the innermost `count` variables of `body` (`\\R`).
[[nodiscard]] inline Term bind(Store& store, Label label, Width count, Term body,
                               Hint hint = Hint::none) {
  if (count == 0 && label == Label::none) return body;
  const auto [outer, usage] = split(body.thinning, count);
  return {store.add_binder(label, usage, body.node, hint), outer};
}

/// `outlR`.
[[nodiscard]] inline Term left_of(const Store& store, Term pair) {
  return {store.left(pair.node), compose(store.cover(pair.node).left, pair.thinning)};
}

/// `outrR`.
[[nodiscard]] inline Term right_of(const Store& store, Term pair) {
  return {store.right(pair.node), compose(store.cover(pair.node).right, pair.thinning)};
}

/// A binder's body, in the scope extended by all that it binds.
[[nodiscard]] inline Term body_of(const Store& store, Term binder) {
  return {store.body(binder.node), concatenate(binder.thinning, store.usage(binder.node))};
}

/// Whether `node` is an argument that binds, such as the `x. b` of `op(a, x. b)`.
[[nodiscard]] inline bool is_abstraction(const Store& store, NodeId node) {
  return store.shape(node) == Shape::binder && store.label(node) == Label::none;
}

/// Whether `node` only joins arguments into a list.
[[nodiscard]] inline bool is_list(const Store& store, NodeId node) {
  return store.shape(node) == Shape::pair && store.label(node) == Label::none;
}

/// Whether `node` is a variable, with or without a spine.
[[nodiscard]] inline bool has_variable_head(const Store& store, NodeId node) {
  return node == NodeId::variable || store.label(node) == Label::spine;
}

[[nodiscard]] inline Level head_of(const Store& store, Term term) {
  assert(has_variable_head(store, term.node));
  return (term.node == NodeId::variable ? term : left_of(store, term)).thinning.first();
}

/// The size of a node's support. Only pairs record it, so this looks under any binders.
[[nodiscard]] Width support_of(const Store& store, NodeId node);

/// A constructor with its arguments: terms, abstractions and data, all in `scope`.
[[nodiscard]] Term construct(Store& store, Label label, std::span<const Term> arguments,
                             Width scope);

/// A variable with its whole spine (`#`).
[[nodiscard]] Term apply_variable(Store& store, Term head, std::span<const Term> arguments);

/// One argument of a constructor or a variable, opened.
struct Argument {
  Term body;      ///< in the parent's scope, extended by the variables bound here
  Thinning usage; ///< one bit for each of those
  Hint hint = Hint::none;

  [[nodiscard]] Width binds() const { return usage.width(); }
  /// Which of the parent's variables it uses.
  [[nodiscard]] Thinning outer() const { return split(body.thinning, binds()).outer; }
};

/// Opens an abstraction. Any other term binds nothing and is its own body.
[[nodiscard]] Argument open_argument(const Store& store, Term argument);

/// Adds the arguments of `term` to `arguments`, first to last, and returns how many there are.
std::uint32_t add_arguments(const Store& store, Term term, Buffer<Argument>& arguments);

/// The arguments that two terms have in the same position.
struct ArgumentPair {
  Argument left;
  Argument right;

  /// It can be false only where a constructor has a count that says how many variables it binds.
  [[nodiscard]] bool bind_alike() const { return left.binds() == right.binds(); }
};

/// Whether two terms of one scope have the same head (a constructor, a variable or a datum) and as
/// many arguments. If so, `pairs` becomes those arguments, first to last. It is one step down both
/// terms, as unifying, comparing and joining them all take:
///   op(a, x. b)  and  op(c, x. d)  ->  (a, c), (x. b, x. d)
[[nodiscard]] bool pair_arguments(const Store& store, Term left, Term right,
                                  Buffer<ArgumentPair>& pairs);

/// Adds the members of an argument list to `members`, unopened, and returns how many there are.
std::uint32_t add_members(const Store& store, Term list, Buffer<Term>& members);

} // namespace codb
