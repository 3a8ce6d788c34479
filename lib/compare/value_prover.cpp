#include "compare/value_prover.hpp"

#include "compare/route.hpp"
#include "reduce/boehm_tree.hpp"

namespace codb {

using lazy::Head;

ValueProver::ValueProver(Store& store, Term left, Term right, Equality equality, Budget& steps,
                         bool locates)
    : store_(store), equality_(equality), steps_(steps), locates_(locates),
      values_(store, std::array{right, left}, steps) {
  values_.held().resize(first_of_frontier, lazy::null_ref);
  values_.held().push(values_.pop());
  values_.held().push(values_.pop());
  frontier_.push({left.scope(), 0});
  paths_.push({});
}

Finding ValueProver::advance(Work work) {
  constexpr Work least_slice = 64;
  for (const Work end = work_done() + work; !frontier_.empty() && work_done() < end;) {
    const std::size_t pairs = frontier_.size();
    const Work for_others = std::max(least_slice, work / 2 / pairs);
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      if (!search(pair, pair == 0 ? std::max(work / 2, for_others * pairs) : for_others)) break;
    }
    if (found_ && !locates_) return Finding::different;
    // What each search has left follows the old frontier, and now takes its place.
    Buffer<lazy::Ref>& held = values_.held();
    std::copy(held.begin() + first_of_frontier + 2 * pairs, held.end(),
              held.begin() + first_of_frontier);
    held.drop(2 * pairs);
    std::copy(frontier_.begin() + pairs, frontier_.end(), frontier_.begin());
    frontier_.drop(pairs);
  }
  if (!frontier_.empty()) return Finding::nothing_yet;
  if (found_) return Finding::different;
  return has_met_black_hole_ ? Finding::stuck : Finding::equal;
}

/// Depth first, for a while. False if it finds a difference, after which the pairs to its right do
/// not matter.
bool ValueProver::search(std::size_t pair, Work work) {
  Buffer<lazy::Ref>& held = values_.held();
  values_.push(std::exchange(held[first_of_frontier + 2 * pair], lazy::null_ref));
  values_.push(std::exchange(held[first_of_frontier + 2 * pair + 1], lazy::null_ref));
  stacked_.push(frontier_[pair]);
  first_own_path_ = static_cast<PathId>(paths_.size());

  const Work pause_at = work_done() + work;
  Outcome outcome = Outcome::goes_on;
  do outcome = compare_top(pause_at);
  while (outcome == Outcome::goes_on && !stacked_.empty() && work_done() < pause_at);

  if (outcome == Outcome::differs) {
    found_ = stacked_.pop();
    held[differing + 1] = values_.pop();
    held[differing] = values_.pop();
  }
  for (; !stacked_.empty(); stacked_.drop(1)) {
    const lazy::Ref right = values_.pop();
    const lazy::Ref left = values_.pop();
    if (outcome == Outcome::differs) continue;
    held.push(left);
    held.push(right);
    frontier_.push(stacked_.back());
  }
  return outcome != Outcome::differs;
}

void ValueProver::set_aside_top() { values_.held()[aside] = values_.pop(); }

void ValueProver::restore_top() {
  values_.push(std::exchange(values_.held()[aside], lazy::null_ref));
}

ValueProver::Outcome ValueProver::compare_top(Work pause_at) {
  steps_.add_steps(1); // or two cycles could be followed for ever, at no cost
  if (locates_) paths_.truncate(std::max(first_own_path_, stacked_.back().path + 1));
  set_aside_top();
  const lazy::Ref first = values_.pop();
  if (lazy::place_of(first) == lazy::place_of(values_.held()[aside])) {
    values_.held()[aside] = lazy::null_ref;
    stacked_.drop(1);
    return Outcome::goes_on;
  }
  values_.push(first);
  const std::optional<Head> left = values_.open(pause_at);
  restore_top();
  if (!left) return Outcome::paused;
  const bool is_left_lost = left->kind == Head::Kind::black_hole;
  const std::optional<Head> right = is_left_lost ? left : values_.open(pause_at);
  if (!right) {
    set_aside_top();
    values_.close(left->arguments);
    restore_top();
    return Outcome::paused;
  }
  if (right->kind == Head::Kind::black_hole) {
    has_met_black_hole_ = true;
    for (lazy::Word rest = is_left_lost ? 1 : left->arguments + 1; rest > 0; --rest) {
      static_cast<void>(values_.pop());
    }
    stacked_.drop(1);
    return Outcome::goes_on;
  }

  const unsigned functions = (left->lacking > 0 ? 1U : 0U) + (right->lacking > 0 ? 1U : 0U);
  if (functions == 2 || (functions == 1 && equality_ == Equality::eta)) {
    pass_lambdas(*left, *right);
  } else if (left->kind == right->kind && left->name == right->name &&
             left->arguments == right->arguments) {
    pair_arguments(left->arguments);
  } else {
    close_both(*left, *right);
    return Outcome::differs;
  }
  return Outcome::goes_on;
}

void ValueProver::close_both(const Head& left, const Head& right) {
  values_.close(right.arguments);
  set_aside_top();
  values_.close(left.arguments);
  restore_top();
}

void ValueProver::pass_lambdas(const Head& left, const Head& right) {
  const lazy::Word fewer = std::min(left.lacking, right.lacking);
  const lazy::Word count = fewer > 0 ? fewer : std::max(left.lacking, right.lacking);
  PairPosition& place = stacked_.back();
  close_both(left, right);
  values_.apply_to_variables(Level{place.scope}, count);
  set_aside_top();
  values_.apply_to_variables(Level{place.scope}, count);
  restore_top();
  if (place.scope > UINT32_MAX / 2) throw OutOfMemory("limit of 2G nested binders reached");
  place.scope += count;
  const NodeId lambda{(left.lacking > 0 ? left : right).name};
  if (locates_) place.path = extended(place.path, {0, 0, 0, lambda, count}, false);
}

/// From two heads with their arguments to the pairs of those, the first on top.
void ValueProver::pair_arguments(lazy::Word count) {
  const PairPosition place = stacked_.pop();
  moving_.clear();
  lazy::Ref* const opened = moving_.extend(2 * (std::size_t{count} + 1));
  for (lazy::Ref& value : moving_) value = values_.pop();
  for (lazy::Word argument = count; argument-- > 0;) {
    values_.push(opened[count + 2 + argument]);
    values_.push(opened[1 + argument]);
    stacked_.push({place.scope,
                   locates_ ? extended(place.path, {0, argument, count, {}, 1}, count == 1) : 0});
  }
}

ValueProver::PathId ValueProver::extended(PathId path, const PathLink& step, bool is_only_child) {
  if (is_only_child && path != 0 && paths_[path].arguments == 1) {
    ++paths_[path].times;
    return path;
  }
  if (paths_.size() == UINT32_MAX) throw OutOfMemory("limit of 4G places compared reached");
  paths_.push(step);
  paths_.back().before = path;
  return static_cast<PathId>(paths_.size() - 1);
}

Difference ValueProver::difference() {
  Buffer<PathLink> steps;
  for (PathId path = found_->path; path != 0; path = paths_[path].before) steps.push(paths_[path]);
  Route route;
  while (!steps.empty()) {
    const PathLink step = steps.pop();
    if (step.arguments > 0) route.into_argument(step.argument, step.arguments, step.times);
    NodeId lambda = step.lambda;
    for (auto left = step.arguments > 0 ? 0 : step.times; left > 0; --left) {
      route.under_lambda(store_, store_.hint(lambda));
      lambda = store_.body(lambda);
    }
  }
  steps_ = Budget(); // the verdict is in, and `glimpse` has its own bound
  const auto glimpse_of = [&](std::size_t slot) {
    values_.push(std::exchange(values_.held()[slot], lazy::null_ref));
    return glimpse(store_, values_, found_->scope);
  };
  const Term left = glimpse_of(differing);
  return route.ending_in(store_, left, glimpse_of(differing + 1));
}

} // namespace codb
