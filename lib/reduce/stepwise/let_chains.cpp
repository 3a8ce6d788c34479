#include "reduce/stepwise/let_chains.hpp"

namespace codb {

bool LetChainBeta::may_postpone(Term redex, NodeId binder, NodeId pair) const {
  return is_lam(store(), binder) && is_app(store(), pair) &&
         !is_lam(store(), store().right(redex.node));
}

/// The body has been searched, so any redex in it is a postponed one, and at its root.
Term LetChainBeta::contract(Term redex) {
  if (!store().has_beta_redex(store().left(redex.node))) return Beta::contract(redex);
  values_.clear();
  Term rest = redex;
  for (Pulse pulse; is_beta_redex(store(), rest.node); pulse.beat()) {
    values_.push(with_values(right_of(store(), rest)));
    rest = body_of(store(), left_of(store(), rest));
  }
  return with_values(rest);
}

/// Substitutes the chain's values so far into `term`, which is under all their binders.
Term LetChainBeta::with_values(Term term) {
  const auto [outer, used] = split(term.thinning, static_cast<Width>(values_.size()));
  images_.clear();
  used.for_each_kept(
      [&](Level level) { images_.push(in_scope(values_[number_of(level)], term.scope())); });
  const Thinning active = concatenate(Thinning::none(outer.width()), used);
  return in_scope(substituter().substitute(term, active, images_), outer.width());
}

} // namespace codb
