#pragma once

#include "reason/unknowns.hpp"

namespace codb {

/// Turns each unknown of `term` into a free variable, for the engines and the writers, which know
/// variables with spines but no unknowns. The result's scope has `count` new variables, and then
/// those of `term`.
///
/// `variable_for(unknown, spine, scope)` gives the level of one of the new variables. It gets the
/// arguments already translated into `scope`, and may change them.
[[nodiscard]] Term with_unknowns_as_variables(Unknowns& unknowns, Term term, Width count,
                                              auto variable_for) {
  Store& store = unknowns.store();
  HashMap<NodeId, Term> results;
  std::vector<Term> spine;
  const auto translated = [&](Term part) -> Term {
    const Term* result = results.find(part.node);
    if (result == nullptr) return {part.node, concatenate(Thinning::none(count), part.thinning)};
    return weaken(*result, concatenate(Thinning::identity(count), part.thinning));
  };
  const auto result_for = [&](NodeId node) {
    const Label label = store.label(node);
    if (label == unknown_label) {
      const Term old = whole(node, support_of(store, node));
      const Unknown unknown = unknowns.open(old, spine);
      for (Term& argument : spine) argument = translated(argument);
      const Width scope = count + old.scope();
      const Level level = variable_for(unknown, spine, scope);
      return apply_variable(store, variable(level, scope), spine);
    }
    if (store.shape(node) == Shape::pair) {
      const Term old = whole(node, support_of(store, node));
      return pair(store, label, translated(left_of(store, old)), translated(right_of(store, old)));
    }
    // `support_of` would be quadratic on a chain of binders.
    const Thinning usage = store.usage(node);
    const Term old = whole(node, results.find(store.body(node))->scope() - count - usage.kept());
    return bind(store, label, usage.width(), translated(body_of(store, old)), store.hint(node));
  };
  finish_children_first(
      store, term.node,
      [&](NodeId node) { return !unknowns.occur_in(node) || results.find(node) != nullptr; },
      [&](NodeId node) { results.find_or_add(node, result_for(node)); });
  return translated(term);
}

} // namespace codb
