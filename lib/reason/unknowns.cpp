#include "reason/unknowns.hpp"

#include "reason/ablation.hpp"
#include "reason/visited.hpp"
#include "term/syntax.hpp"

namespace codb {
namespace {

/// The recursion is as deep as the variable's kind.
std::optional<Level> eta_contracted(const Store& store, Term argument, std::uint32_t depth) {
  if (argument.node == NodeId::variable) return argument.thinning.first();
  if (depth > deepest_kind || !is_abstraction(store, argument.node)) return std::nullopt;
  const Argument opened = open_argument(store, argument);
  if (store.label(opened.body.node) != Label::spine) return std::nullopt;
  const Level head = head_of(store, opened.body);
  Buffer<Term> spine;
  if (number_of(head) >= argument.scope() ||
      add_members(store, right_of(store, opened.body), spine) != opened.binds()) {
    return std::nullopt;
  }
  for (Width at = 0; at < opened.binds(); ++at) {
    if (eta_contracted(store, spine[at], depth + 1) != Level{argument.scope() + at})
      return std::nullopt;
  }
  return head;
}

} // namespace

std::optional<Level> variable_given(const Store& store, Term argument) {
  return eta_contracted(store, argument, 0);
}

Unknown Unknowns::add(Width home) {
  const auto number = static_cast<std::uint32_t>(states_.size());
  if (number == nodes_.size()) {
    nodes_.push(store_.add_binder(unknown_label, Thinning(), store_.add_token(number), Hint::none));
  }
  states_.push({Thinning(), no_node, home});
  have_locals_ = have_locals_ || home > constants_;
  return Unknown{number};
}

Term Unknowns::apply(Unknown unknown, std::span<const Term> spine, Width scope) {
  if (spine.empty()) return bare(unknown, scope);
  members_.clear();
  members_.push(closed(store_.body(nodes_[static_cast<std::size_t>(unknown)]), scope));
  for (const Term argument : spine) members_.push(argument);
  return construct(store_, unknown_label, members_.last(members_.size()), scope);
}

Term Unknowns::add_image(Width parameters, Width scope) {
  const Width inside = scope + parameters;
  spine_.clear();
  for (Width level = constants_; level < inside; ++level) {
    visits_.beat();
    spine_.push_back(variable(Level{level}, inside));
  }
  return bind(store_, Label::none, parameters, apply(add(), spine_, inside));
}

Term Unknowns::instance(Term term, std::span<const Term> images, Width scope) {
  const Width joint = scope + term.scope();
  const Thinning outside = Thinning::none(scope);
  spine_.clear();
  for (const Term image : images) spine_.push_back(in_scope(image, joint));
  return in_scope(substituter_.substitute({term.node, concatenate(outside, term.thinning)},
                                          concatenate(outside, Thinning::identity(term.scope())),
                                          spine_),
                  scope);
}

Unknown Unknowns::open(Term flexible, std::vector<Term>& spine) {
  spine.clear();
  if (store_.shape(flexible.node) == Shape::binder) return at_head_of(flexible.node);
  members_.clear();
  add_members(store_, left_of(store_, flexible), members_);
  members_.push(right_of(store_, flexible));
  spine.assign(members_.begin() + 1, members_.end());
  return Unknown{store_.token_number(members_[0].node)};
}

void Unknowns::add_those_in(NodeId root, Buffer<Unknown>& found) {
  Visited<NodeId> visited;
  unvisited_.clear();
  for (unvisited_.push(root); !unvisited_.empty(); visits_.beat()) {
    const NodeId node = unvisited_.pop();
    if (!occur_in(node) || !visited.is_new(node, store_.tree_size(node))) continue;
    if (store_.label(node) == unknown_label) found.push(at_head_of(node));
    if (store_.shape(node) == Shape::binder) {
      unvisited_.push(store_.body(node));
    } else {
      unvisited_.push(store_.right(node));
      unvisited_.push(store_.left(node));
    }
  }
}

void Unknowns::change(Unknown unknown, UnknownState now) {
  UnknownState& place = states_[static_cast<std::size_t>(unknown)];
  trail_.push({place, unknown});
  place = now;
}

void Unknowns::solve(Unknown unknown, Term solution) {
  assert(solution.scope() == home_of(unknown));
  change(unknown, {solution.thinning, solution.node, home_of(unknown)});
}

void Unknowns::move_out(Unknown unknown, Width parameters, Width home,
                        std::span<const Level> kept) {
  if (kept.empty()) return change(unknown, {Thinning(), no_node, home});
  const Width inside = home_of(unknown) + parameters;
  spine_.clear();
  for (const Level level : kept) spine_.push_back(variable(level, inside));
  for (Width level = home_of(unknown); level < inside; ++level)
    spine_.push_back(variable(Level{level}, inside));
  solve(unknown, bind(store_, Label::none, parameters, apply(add(home), spine_, inside)));
}

void Unknowns::undo(Mark mark) {
  while (trail_.size() > mark.solved) {
    const auto [before, unknown] = trail_.pop();
    states_[static_cast<std::size_t>(unknown)] = before;
  }
  states_.truncate(mark.unknowns);
}

Term Unknowns::flexible_head_form(Term term) {
  term = followed(term, 0);
  return is_flexible(term) && !is_open(at_head_of(term.node)) ? resolved(term) : term;
}

Term Unknowns::followed(Term term, Width locals) {
  while (is_flexible(term)) {
    const UnknownState& head = state_of(at_head_of(term.node));
    if (head.solution != no_node && !head.is_entered()) {
      term = unfolded(term, head);
      continue;
    }
    if (head.home >= locals || is_bare(term)) break;
    const Term inside = entered(term, locals);
    if (inside == term) break;
    term = inside;
  }
  return term;
}

Term Unknowns::unfolded(Term flexible, const UnknownState& solved) {
  visits_.beat();
  if (is_bare(flexible)) return in_scope(solved.term(), flexible.scope());
  open(flexible, spine_);
  return applied(body_of(store_, solved.term()), spine_);
}

Term Unknowns::entered(Term flexible, Width locals) {
  const Unknown unknown = open(flexible, spine_);
  const Width home = home_of(unknown);
  Width inside = home;
  for (const Term argument : spine_) {
    if (inside == locals || argument != variable(Level{inside++}, flexible.scope()))
      return flexible;
  }
  if (is_open(unknown)) {
    const Term body = bare(add(inside), inside);
    change(unknown, {body.thinning, body.node, home});
  }
  return closed(state_of(unknown).solution, flexible.scope());
}

Term Unknowns::applied(Term body, std::span<const Term> spine) {
  if (const auto renamed = by_thinning(body, spine)) return *renamed;
  const Term binder = bind(store_, Label::none, static_cast<Width>(spine.size()), body);
  return substituter_.instantiate(in_scope(binder, spine.front().scope()), spine);
}

/// If the arguments that `body` uses are bound variables in their order, it keeps its node.
std::optional<Term> Unknowns::by_thinning(Term body, std::span<const Term> spine) const {
  if (!ablation::renames_by_thinning) return std::nullopt;
  const auto [outer, usage] = split(body.thinning, static_cast<Width>(spine.size()));
  Thinning used = resize(outer, spine.front().scope());
  Width least = outer.width();
  for (Width at = 0; at < usage.width(); ++at) {
    if (!usage.keeps(Level{at})) continue;
    const auto given = variable_given(store_, spine[at]);
    if (!given || number_of(*given) < least) return std::nullopt;
    least = number_of(*given) + 1;
    used = unite(used, Thinning::only(*given, used.width()));
  }
  return Term{body.node, used};
}

} // namespace codb
