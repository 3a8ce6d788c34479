#pragma once

#include "base/survivors.hpp"
#include "term/graph.hpp"

#include <optional>

namespace codb {

/// One garbage collection of what a store has gained since a mark: nodes, data, large covers and
/// the trees of wide thinnings. Older nodes keep their ids, so it does not matter who holds those.
/// Survivors keep their order, and equal terms stay one node, but their ids change.
///
/// So whoever holds newer nodes shows them to `visit` twice: before `sweep`, which keeps them, and
/// after it, which gives them their new ids. No place may be visited more than once in a pass.
/// Collector does this at the right times.
class Compaction {
public:
  Compaction(Store& store, const Store::Mark& mark);

  void visit(NodeId& node) {
    if (number_of(node) < mark_.nodes || node == no_node) return;
    if (is_swept_) node = moved(node);
    else keep(node);
  }
  void visit(Thinning& thinning) {
    if (thinning.is_narrow()) return;
    if (is_swept_) thinning = thinning.with_tree(trees_.moved(thinning.tree_id()));
    else trees_.keep(thinning.tree_id());
  }
  void visit(Term& term) {
    visit(term.node);
    visit(term.thinning);
  }
  void visit_each(auto& items) {
    for (auto& item : items) visit(item);
  }

  /// For a cache by node, which keeps no node alive. It loses the entries of those that have died.
  /// Its values must not be nodes.
  void visit_keys(auto& table) const {
    if (is_swept_) table.renumber([&](NodeId node) { return moved_if_alive(node); });
  }

  /// The next of the tokens that have been kept. Their owner may have to keep more for them.
  [[nodiscard]] std::optional<NodeId> next_token() {
    return tokens_.empty() ? std::nullopt : std::optional(tokens_.pop());
  }

  /// About how many bytes `sweep` could free.
  [[nodiscard]] std::size_t gain() const;
  /// Copies the survivors aside. Up to here, a lack of memory has changed nothing.
  void prepare_to_sweep();
  /// If this throws, only the nodes from before the mark are still of use.
  void sweep();
  [[nodiscard]] bool is_swept() const { return is_swept_; }

private:
  void keep(NodeId root);
  [[nodiscard]] NodeId moved(NodeId node) const {
    assert(nodes_.has(number_of(node)));
    return NodeId{nodes_.new_number(number_of(node))};
  }
  [[nodiscard]] std::optional<NodeId> moved_if_alive(NodeId node) const {
    return nodes_.has(number_of(node)) ? std::optional(moved(node)) : std::nullopt;
  }
  void add_again(Store::Node node);

  Store& store_;
  Store::Mark mark_;
  Survivors nodes_;
  bit_tree::Compaction trees_;
  Buffer<NodeId> unvisited_;
  Buffer<NodeId> tokens_;
  // The survivors. A node's datum or large cover is its place among these.
  Buffer<Store::Node> saved_nodes_;
  Buffer<Cover> saved_covers_;
  std::vector<Datum> saved_data_;
  bool is_swept_ = false;
  Pulse pulse_;
};

/// Collects garbage for a long computation, at intervals that keep its cost a small share of the
/// whole. Only what is made after its construction is collected, and in that time nobody but its
/// owner may make nodes in the store and keep them.
///
///   Collector collector(store, interval);
///   while (take_step()) {
///     if (collector.is_due()) collector.collect([&](Compaction& all) { all.visit(term); });
///   }
class Collector {
public:
  /// The first collection comes after `patience` bytes, or sooner under a tight limit on memory.
  Collector(Store& store, std::size_t patience);

  /// It is cheap enough to ask at every step. `other_bytes` gives what the owner holds outside the
  /// store, and frees along with it.
  [[nodiscard]] bool is_due(auto other_bytes) {
    return (--steps_to_look_ == 0 || store_.size() >= size_to_look_) && has_grown(other_bytes());
  }
  [[nodiscard]] bool is_due() {
    return is_due([] { return std::size_t{0}; });
  }

  /// Calls `visit_roots` with a Compaction, and once more if nodes have moved, which it returns.
  bool collect(auto visit_roots, auto other_bytes) {
    std::optional<Compaction> compaction;
    bool is_worthwhile = false;
    try {
      visit_roots(compaction.emplace(store_, mark_));
      is_worthwhile = is_worth_sweeping(*compaction);
      if (is_worthwhile) compaction->prepare_to_sweep();
    } catch (const OutOfMemory&) {
      is_worthwhile = false; // the work may yet end within the limit
    }
    if (is_worthwhile) {
      compaction->sweep();
      visit_roots(*compaction);
    }
    plan_next(other_bytes());
    return is_worthwhile;
  }
  bool collect(auto visit_roots) {
    return collect(visit_roots, [] { return std::size_t{0}; });
  }

  /// For an owner who can see that a collection would free little: waits until twice as much is
  /// held. False if there may not be room for that.
  [[nodiscard]] bool put_off();

  /// As it was given, or less under a tight limit on memory.
  [[nodiscard]] std::size_t patience() const;
  /// Whether it collects far more often than it need, to test its owner.
  [[nodiscard]] bool is_stressed() const { return collecting_ == Collecting::often; }

private:
  [[nodiscard]] bool has_grown(std::size_t other_bytes);
  [[nodiscard]] bool is_worth_sweeping(const Compaction& compaction) const;
  void plan_next(std::size_t other_bytes);

  Store& store_;
  Store::Mark mark_;
  Collecting collecting_;
  std::size_t patience_;
  std::size_t bytes_at_last_look_ = 0;
  std::optional<std::size_t> due_at_; ///< in bytes; planned at the first look
  std::uint32_t steps_to_look_;
  std::uint32_t size_to_look_;
};

} // namespace codb
