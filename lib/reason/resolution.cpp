#include "reason/unknowns.hpp"

// The part of Unknowns that puts solutions into terms.
namespace codb {
namespace {

/// The constants, and those bound variables that `term` uses. In just these, a shared term is
/// recognised under any binders. In a derivation a solution may use the others too.
std::optional<Thinning> smaller_scope_for(const Unknowns& unknowns, Term term) {
  if (unknowns.have_locals() || term.scope() <= unknowns.constants()) return std::nullopt;
  const Thinning used = split(term.thinning, term.scope() - unknowns.constants()).local;
  if (used.keeps_all()) return std::nullopt;
  return concatenate(Thinning::identity(unknowns.constants()), used);
}

} // namespace

Term Unknowns::resolved(Term term) {
  // Most terms are small, and faster without a memo.
  constexpr std::uint64_t visits_before_memo = 64;
  for (bool is_done = !occur_in(term.node); !is_done;) {
    const std::uint64_t exits_before = exits_;
    remembers_from_ = visits_.beats() + visits_before_memo;
    forget_results();
    tasks_.clear();
    results_.clear();
    tasks_.push({Action::visit, term});
    for (; !tasks_.empty(); visits_.beat()) perform(tasks_.pop());
    term = results_.pop();
    is_done = exits_ == exits_before;
  }
  return term;
}

void Unknowns::forget_results() {
  if (cache_.size() > 0) cache_ = {};
  if (homes_.size() > 0) homes_ = {};
}

void Unknowns::perform(ResolutionTask task) {
  const Term part = task.term;
  switch (task.action) {
  case Action::visit: return start_resolving(part);
  case Action::pair: {
    const Term right = results_.pop();
    results_.back() =
        with_bare_variables(pair(store_, store_.label(part.node), results_.back(), right));
    return;
  }
  case Action::bind:
    results_.back() = bind(store_, store_.label(part.node), store_.usage(part.node).width(),
                           results_.back(), store_.hint(part.node));
    return;
  case Action::remember:
    if (const auto live = smaller_scope_for(*this, part))
      results_.back() = weaken(results_.back(), *live);
    else cache_.find_or_add(TermKey(part), results_.back());
    return;
  case Action::shorten: {
    const Unknown unknown = at_head_of(part.node);
    if (state_of(unknown).term() != results_.back()) solve(unknown, results_.back());
    results_.back() = in_scope(results_.back(), part.scope());
    return;
  }
  case Action::leave: return leave(part);
  }
}

void Unknowns::start_resolving(Term term) {
  constexpr std::uint32_t smallest_worth_memo = 16;
  if (!occur_in(term.node) || homes_.find(term.node) != nullptr) return results_.push(term);
  const UnknownState* head = is_flexible(term) ? &state_of(at_head_of(term.node)) : nullptr;
  const bool is_solved = head != nullptr && head->solution != no_node;
  if (is_bare(term) && (!is_solved || !occur_in(head->solution)))
    return results_.push(is_solved ? unfolded(term, *head) : term);
  if (visits_.beats() > remembers_from_ &&
      (is_solved || store_.tree_size(term.node) >= smallest_worth_memo)) {
    if (const Term* result = cache_.find(TermKey(term))) return results_.push(*result);
    tasks_.push({Action::remember, term});
    if (const auto live = smaller_scope_for(*this, term))
      return tasks_.push({Action::visit, {term.node, select(term.thinning, *live)}});
  }
  if (is_solved) {
    start_on_solution(term, *head);
  } else if (store_.shape(term.node) == Shape::binder) {
    tasks_.push({Action::bind, term});
    tasks_.push({Action::visit, body_of(store_, term)});
  } else {
    tasks_.push({Action::pair, term});
    tasks_.push({Action::visit, right_of(store_, term)});
    tasks_.push({Action::visit, left_of(store_, term)});
  }
}

/// A bare unknown's solution is replaced by its resolved form, so that is never walked again.
void Unknowns::start_on_solution(Term flexible, const UnknownState& solved) {
  if (is_bare(flexible)) {
    tasks_.push({Action::shorten, flexible});
  } else if (solved.is_entered()) {
    tasks_.push({Action::visit, flexible});
    tasks_.push({Action::leave, flexible});
  } else {
    return tasks_.push({Action::visit, unfolded(flexible, solved)});
  }
  tasks_.push({Action::visit, solved.term()});
}

void Unknowns::leave_all() {
  std::vector<Term> spine;
  for (auto number = static_cast<std::uint32_t>(states_.size()); have_locals_ && number-- > 0;) {
    const UnknownState found = states_[number];
    if (!found.is_entered()) continue;
    const Width inside = found.thinning.width();
    spine.clear();
    for (Width level = found.home; level < inside; ++level)
      spine.push_back(variable(Level{level}, inside));
    static_cast<void>(resolved(apply(Unknown{number}, spine, inside)));
  }
}

/// The last result is the body of an entered unknown. It can be bound once no unknown in it has
/// those variables in its home.
void Unknowns::leave(Term flexible) {
  const Term body = results_.pop();
  const Unknown unknown = at_head_of(flexible.node);
  const Width home = home_of(unknown);
  if (!move_out_of(body, home))
    return solve(unknown, bind(store_, Label::none, body.scope() - home, body));
  ++exits_;
  forget_results();
  tasks_.push({Action::leave, flexible});
  tasks_.push({Action::visit, body});
}

/// Raises the unknowns of `term` to `home`. True if it must then be resolved again.
bool Unknowns::move_out_of(Term term, Width home) {
  if (!occur_in(term.node)) return false;
  bool is_stale = false;
  std::vector<Level> kept;
  const auto home_in = [&](NodeId node) { return occur_in(node) ? *homes_.find(node) : 0; };
  const auto finish = [&](NodeId node) {
    Width largest = store_.shape(node) == Shape::binder
                        ? home_in(store_.body(node))
                        : std::max(home_in(store_.left(node)), home_in(store_.right(node)));
    if (store_.label(node) == unknown_label) {
      const Unknown unknown = open(whole(node, support_of(store_, node)), spine_);
      is_stale = is_stale || !is_open(unknown) || home_of(unknown) > home;
      kept.clear();
      for (Width level = home; is_open(unknown) && level < home_of(unknown); ++level)
        kept.push_back(Level{level});
      if (!kept.empty()) move_out(unknown, static_cast<Width>(spine_.size()), home, kept);
      largest = std::max(largest, std::min(home, home_of(unknown)));
    }
    homes_.find_or_add(node, largest) = largest;
  };
  const auto is_done = [&](NodeId node) {
    const Width* known = homes_.find(node);
    return !occur_in(node) || (known != nullptr && *known <= home);
  };
  finish_children_first(store_, term.node, is_done, finish);
  return is_stale;
}

/// One spelling for a variable in a spine, so that equal resolved terms are equal nodes.
Term Unknowns::with_bare_variables(Term term) {
  if (!is_flexible(term)) return term;
  const Unknown unknown = open(term, spine_);
  for (Term& argument : spine_) {
    if (const auto given = variable_given(store_, argument))
      argument = variable(*given, term.scope());
  }
  return apply(unknown, spine_, term.scope());
}

} // namespace codb
