#include "reason/ablation.hpp"
#include "reason/unify/unifier.hpp"

// The fast path of Unifier, which a search takes at nearly every step.
namespace codb {

/// Solves `?a == t`, where `t` is small or has no unknown. False leaves it to the general case.
bool Unifier::try_fast_assignment(Term left, Term right) {
  const auto open_unknown = [&](Term term) -> std::optional<Unknown> {
    if (!unknowns_.is_bare(term)) return std::nullopt;
    const Unknown unknown = unknowns_.at_head_of(term.node);
    return unknowns_.is_open(unknown) ? std::optional(unknown) : std::nullopt;
  };
  std::optional<Unknown> taker = open_unknown(left);
  const std::optional<Unknown> other = open_unknown(right);
  if (taker == other || !ablation::checks_scope_at_root) return false;
  const auto home = [&](Unknown unknown) { return unknowns_.home_of(unknown); };
  if (!taker || (other && (home(*other) == home(*taker) ? has_lower_rank(*other, *taker)
                                                        : home(*other) > home(*taker)))) {
    taker = other;
    right = left;
  }
  if (!taker || !is_evident_solution(*taker, right)) return false;
  solve(*taker, in_scope(right, home(*taker)));
  return true;
}

/// The scope check and the occurs check, giving up wherever they would have to resolve or prune. A
/// bare unknown in `term` is moved to the home of `unknown`, as any solution requires.
bool Unifier::is_evident_solution(Unknown unknown, Term term) {
  constexpr std::size_t most_visits = 48;
  const Width home = unknowns_.home_of(unknown);
  if (home < term.scope() && !term.thinning.keeps_none() &&
      term.thinning.find(home, true) != term.scope()) {
    return false;
  }
  if (!unknowns_.occur_in(term.node)) return true;
  if (store_.tree_size(term.node) > most_visits) return false;
  nodes_.clear();
  for (nodes_.push(term.node); !nodes_.empty();) {
    const NodeId node = nodes_.pop();
    const bool is_binder = store_.shape(node) == Shape::binder;
    if (store_.label(node) == unknown_label) {
      const Unknown inner = unknowns_.at_head_of(node);
      if (inner == unknown || !unknowns_.is_open(inner)) return false;
      const bool is_further_in = unknowns_.home_of(inner) > home;
      if (!is_binder && (is_further_in || has_unknown_in_spine(node))) return false;
      if (is_further_in) unknowns_.move_out(inner, 0, home, {});
    } else if (is_binder) {
      nodes_.push(store_.body(node));
    } else {
      if (unknowns_.occur_in(store_.left(node))) nodes_.push(store_.left(node));
      if (unknowns_.occur_in(store_.right(node))) nodes_.push(store_.right(node));
    }
  }
  return true;
}

bool Unifier::has_unknown_in_spine(NodeId flexible) const {
  for (; store_.shape(flexible) == Shape::pair; flexible = store_.left(flexible)) {
    if (unknowns_.occur_in(store_.right(flexible))) return true;
  }
  return false;
}

} // namespace codb
