#include "reason/possible_redexes.hpp"

#include "reason/unknowns.hpp"
#include "term/lambda.hpp"

#include <algorithm>

namespace codb {

PossibleRedexes::Where PossibleRedexes::where_in(NodeId root) {
  const auto is_done = [&](NodeId node) { return cache_.has(node); };
  const auto finish = [&](NodeId node) {
    Where below = Where::nowhere;
    if (store_.shape(node) == Shape::binder) below = cache_[store_.body(node)];
    if (store_.shape(node) == Shape::pair)
      below = std::max({below, cache_[store_.left(node)], cache_[store_.right(node)]});
    const bool is_at_root = is_app(store_, node)
                                ? is_beta_redex(store_, node) || may_change(store_.left(node))
                                : may_match(node, When::ever);
    cache_.set(node, is_at_root ? Where::at_root : std::min(below, Where::below_root));
  };
  if (!is_done(root)) finish_children_first(store_, root, is_done, finish);
  return cache_[root];
}

/// Whether the root of `node`, which is in the cache, may be replaced by anything else.
bool PossibleRedexes::may_change(NodeId node) const {
  return store_.label(node) == unknown_label || cache_[node] == Where::at_root;
}

bool PossibleRedexes::may_match(NodeId root, When when) {
  return std::ranges::any_of(rules_.with_head(store_.label(root)), [&](RuleNumber rule) {
    return may_match(rules_.sides(rule).front().node, root, when);
  });
}

bool PossibleRedexes::may_match(NodeId left_side, NodeId root, When when) {
  waiting_.clear();
  for (waiting_.push({left_side, root}); !waiting_.empty();) {
    const auto [pattern, node] = waiting_.pop();
    if (pattern == node || has_variable_head(store_, pattern)) continue;
    if (when == When::ever && may_change(node)) continue;
    if (when == When::solved && store_.label(node) == unknown_label) continue;
    const Shape shape = store_.shape(pattern);
    if (shape != store_.shape(node) || store_.label(pattern) != store_.label(node)) return false;
    if (shape == Shape::binder) {
      waiting_.push({store_.body(pattern), store_.body(node)});
    } else if (shape == Shape::pair) {
      waiting_.push({store_.left(pattern), store_.left(node)});
      waiting_.push({store_.right(pattern), store_.right(node)});
    } else {
      return false;
    }
  }
  return true;
}

} // namespace codb
