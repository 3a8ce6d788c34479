#pragma once

#include "base/budget.hpp"
#include "term/node_table.hpp"
#include "term/term.hpp"

#include <optional>

// Traversals that cost a term's size as a graph: each node is finished once, however often it is
// shared.
namespace codb {

constexpr NodeId no_node{UINT32_MAX};

/// Calls `finish` on `root` and all below it, children first and left before right, leaving out
/// whatever `is_done`, and the heads of spines. `finish` must make its node done. A pair's right
/// side is taken to be what `right_side` gives.
void finish_children_first(const Store& store, NodeId root, auto is_done, auto finish,
                           auto right_side) {
  Buffer<NodeId> path;
  Pulse pulse;
  const auto descends_to = [&](NodeId child) {
    if (is_done(child)) return false;
    path.push(child);
    return true;
  };
  descends_to(root);
  while (!path.empty()) {
    pulse.beat();
    const NodeId node = path.back();
    if (store.shape(node) == Shape::binder && descends_to(store.body(node))) continue;
    if (store.shape(node) == Shape::pair) {
      if (store.label(node) != Label::spine && descends_to(store.left(node))) continue;
      if (descends_to(right_side(node))) continue;
    }
    finish(path.pop());
  }
}

void finish_children_first(const Store& store, NodeId root, auto is_done, auto finish) {
  finish_children_first(store, root, is_done, finish,
                        [&](NodeId pair) { return store.right(pair); });
}

/// Calls `visit(subterm, arguments)` once for each distinct subterm, children first. The subterm is
/// in the scope of its own support. Data, and the pairs that join arguments, are not subterms.
void for_each_distinct_subterm(const Store& store, NodeId root, auto visit) {
  NodeTable<Width> supports(UINT32_MAX);
  Buffer<Argument> arguments;
  const auto support_of = [&](NodeId node) -> Width {
    switch (store.shape(node)) {
    case Shape::variable: return 1;
    case Shape::pair: return store.cover(node).width();
    case Shape::binder: return supports[store.body(node)] - store.usage(node).kept();
    default: return 0;
    }
  };
  finish_children_first(
      store, root, [&](NodeId node) { return supports.has(node); },
      [&](NodeId node) {
        supports.set(node, support_of(node));
        if (store.label(node) == Label::none && node != NodeId::variable) return;
        arguments.clear();
        add_arguments(store, whole(node, supports[node]), arguments);
        visit(whole(node, supports[node]), std::span<const Argument>(arguments));
      });
}

struct CopyOptions {
  bool keeps_hints = true;
  std::size_t most_nodes = SIZE_MAX;
};

/// The same term in another store; or nothing, if it has too many distinct nodes.
[[nodiscard]] std::optional<Term> copy_term(const Store& from, Term term, Store& to,
                                            CopyOptions options = {});

/// Rewrites graphs from the leaves up, and remembers what each node became.
class GraphRewriter {
public:
  explicit GraphRewriter(Store& store) : store_(store) {}

  /// `rewrite` gets each node with its children already rewritten, and returns one with the same
  /// support. Nodes that `is_unaffected` stay as they are, with all below them.
  NodeId run(NodeId root, auto is_unaffected, auto rewrite) {
    const auto result_of = [&](NodeId node) {
      return node == NodeId::variable || is_unaffected(node) ? node : results_[node];
    };
    finish_children_first(
        store_, root, [&](NodeId node) { return result_of(node) != no_node; },
        [&](NodeId node) { results_.set(node, rewrite(with_children(node, result_of))); });
    return result_of(root);
  }
  NodeId run(NodeId root, auto rewrite) {
    return run(
        root, [](NodeId) { return false; }, rewrite);
  }
  void forget() { results_ = NodeTable<NodeId>(no_node); }

private:
  NodeId with_children(NodeId node, auto result_of) {
    if (store_.shape(node) == Shape::pair) {
      const NodeId left = result_of(store_.left(node));
      const NodeId right = result_of(store_.right(node));
      if (left == store_.left(node) && right == store_.right(node)) return node;
      return store_.add_pair(store_.label(node), left, right, store_.cover(node));
    }
    if (store_.shape(node) != Shape::binder) return node;
    const NodeId body = result_of(store_.body(node));
    if (body == store_.body(node)) return node;
    return store_.add_binder(store_.label(node), store_.usage(node), body, store_.hint(node));
  }

  Store& store_;
  NodeTable<NodeId> results_{no_node};
};

/// Finds the same node without name hints. `\x. x` and `\y. y` are two nodes if their names are
/// kept, and one once they are erased, so alpha-equivalence is again one comparison.
class HintEraser {
public:
  explicit HintEraser(Store& store) : store_(store), rewriter_(store) {}

  [[nodiscard]] NodeId erase(NodeId root) {
    if (!store_.has_hint(root)) return root;
    return rewriter_.run(
        root, [&](NodeId node) { return !store_.has_hint(node); },
        [&](NodeId node) {
          if (store_.shape(node) != Shape::binder) return node;
          return store_.add_binder(store_.label(node), store_.usage(node), store_.body(node),
                                   Hint::none);
        });
  }
  /// For two terms of one scope.
  [[nodiscard]] bool are_alpha_equivalent(Term left, Term right) {
    return left.thinning == right.thinning && erase(left.node) == erase(right.node);
  }
  /// Must follow a garbage collection.
  void forget() { rewriter_.forget(); }

private:
  Store& store_;
  GraphRewriter rewriter_;
};

} // namespace codb
