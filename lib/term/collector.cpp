#include "term/collector.hpp"

namespace codb {

Compaction::Compaction(Store& store, const Store::Mark& mark)
    : store_(store), mark_(mark), nodes_(mark.nodes, store.size()), trees_(mark.trees) {}

void Compaction::keep(NodeId root) {
  const auto reach = [&](std::uint32_t node) {
    if (nodes_.keep(node)) unvisited_.push(NodeId{node});
  };
  for (reach(number_of(root)); !unvisited_.empty(); pulse_.beat()) {
    const NodeId id = unvisited_.pop();
    const Store::Node node = store_.node_at(id);
    if (node.is_token()) tokens_.push(id);
    if (!node.has_children()) continue;
    if (node.shape == Shape::pair) reach(node.second);
    reach(node.first);
    if (!Store::is_large(node.cover)) continue;
    Cover cover = store_.unpack(node.cover);
    visit(cover.left);
    visit(cover.right);
  }
}

/// Data and covers are not marked by themselves, so all that are new count as garbage.
std::size_t Compaction::gain() const {
  const std::size_t kept = mark_.bytes + std::size_t{nodes_.kept()} * Store::bytes_per_node;
  return store_.bytes() - std::min(kept + trees_.bytes_kept(), store_.bytes());
}

void Compaction::prepare_to_sweep() {
  nodes_.close();
  saved_nodes_.make_room(nodes_.kept());
  nodes_.for_each([&](std::uint32_t id) {
    Store::Node node = store_.node_at(NodeId{id});
    if (Store::is_large(node.cover)) {
      saved_covers_.push(store_.unpack(node.cover));
      node.cover = Store::large_cover_at(saved_covers_.size() - 1);
    }
    saved_nodes_.push(node);
  });
  trees_.prepare_to_sweep();
}

/// The store goes back to the mark, and the survivors are made again. So all its tables are right
/// at every moment.
void Compaction::sweep() {
  for (Store::Node& node : saved_nodes_) {
    if (node.shape != Shape::datum) continue;
    saved_data_.push_back(store_.data_[node.first]);
    node.first = static_cast<std::uint32_t>(saved_data_.size() - 1);
  }
  store_.go_back_to(mark_);
  trees_.sweep();
  is_swept_ = true;
  for (const Store::Node& node : saved_nodes_) {
    pulse_.beat();
    add_again(node);
  }
  assert(store_.size() == mark_.nodes + nodes_.kept());
}

void Compaction::add_again(Store::Node node) {
  if (Store::is_large(node.cover)) {
    Cover cover = saved_covers_[Store::place_of(node.cover)];
    visit(cover.left);
    visit(cover.right);
    node.cover = store_.pack(cover);
  }
  if (node.has_children()) {
    node.first = nodes_.new_number(node.first);
    if (node.shape == Shape::pair) node.second = nodes_.new_number(node.second);
    store_.add(node, NodeId{std::max(node.first, node.shape == Shape::pair ? node.second : 0)});
  } else if (node.shape == Shape::datum) {
    store_.add_datum(saved_data_[node.first]);
  } else if (node.is_token()) {
    store_.append(node);
  } else {
    store_.add_through_table(node);
  }
}

namespace {

/// A look at all that is held takes some calls. Between looks, only the number of nodes is watched.
constexpr std::uint32_t steps_between_looks = 64;
constexpr std::uint32_t nodes_between_looks = 4096;

/// The store's tables are fastest while they fit in the processor's cache.
constexpr std::size_t shortest_interval = std::size_t{1} << 20U;

Collecting collecting_in_force() {
  const Budget::Scope* scope = Budget::Scope::current();
  return scope != nullptr ? scope->host().collecting : Collecting::when_due;
}

/// Tables double, and a collection needs room of its own.
std::size_t within_memory_limit(std::size_t bytes) {
  return std::min(bytes, memory::allowance() / 4);
}

} // namespace

Collector::Collector(Store& store, std::size_t patience)
    : store_(store), mark_(store.mark()), collecting_(collecting_in_force()), patience_(patience),
      steps_to_look_(is_stressed() ? 1 : steps_between_looks),
      size_to_look_(store.size() + nodes_between_looks) {}

std::size_t Collector::patience() const { return within_memory_limit(patience_); }

bool Collector::has_grown(std::size_t other_bytes) {
  steps_to_look_ = is_stressed() ? 1 : steps_between_looks;
  size_to_look_ = store_.size() + nodes_between_looks;
  if (!due_at_) due_at_ = is_stressed() ? 0 : mark_.bytes + std::max(patience(), mark_.bytes);
  bytes_at_last_look_ = store_.bytes() + other_bytes;
  return collecting_ != Collecting::never && bytes_at_last_look_ >= *due_at_;
}

bool Collector::put_off() {
  if (is_stressed() || within_memory_limit(bytes_at_last_look_) < bytes_at_last_look_) return false;
  due_at_ = 2 * bytes_at_last_look_;
  return true;
}

bool Collector::is_worth_sweeping(const Compaction& compaction) const {
  return is_stressed() || compaction.gain() > store_.bytes() / 4;
}

/// A collection costs as much as there is left after it, and the owner's caches may take as much
/// again to refill. So the next one waits for twice that, and longer if this one freed little.
void Collector::plan_next(std::size_t other_bytes) {
  const std::size_t held = store_.bytes() + other_bytes;
  size_to_look_ = store_.size() + nodes_between_looks;
  if (is_stressed()) {
    constexpr std::size_t small = std::size_t{16} << 10U;
    due_at_ = held < small ? 0 : held + held / 4;
    return;
  }
  const std::size_t factor = held > bytes_at_last_look_ / 4 * 3 ? 3 : 2;
  const std::size_t interval = std::min(held, (SIZE_MAX - held) / factor) * factor;
  due_at_ = held + std::max(within_memory_limit(shortest_interval), interval);
}

} // namespace codb
