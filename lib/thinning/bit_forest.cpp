#include "thinning/bit_forest.hpp"

#include "base/hash_table.hpp"

#include <memory>

namespace codb::bit_tree {

namespace {

bits::Word as_word(Tree tree) { return tree.start | bits::Word{tree.end} << 32U; }

/// One of the library's two thread-local variables; budget.cpp has the other.
constinit thread_local Forest* current_forest = nullptr;

} // namespace

/// The hash-consed leaves and branches of a forest.
class NodeTable {
public:
  NodeTable() { entries_.push({{}, 0, TreeNode::of_run}); }

  [[nodiscard]] const TreeNode& at(std::uint32_t id) const { return entries_[id]; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(entries_.size()); }
  void truncate(std::uint32_t size) {
    index_.erase_from(size);
    entries_.truncate(size);
  }

  std::uint32_t intern(Tree low, Tree high, std::uint32_t ones, std::uint32_t height) {
    entries_.make_room(1); // first, so that running out of memory leaves the index valid
    const auto fresh = static_cast<std::uint32_t>(entries_.size());
    const std::uint64_t hash = mix_hash(mix_hash(height, as_word(low)), as_word(high));
    const std::uint32_t id = index_.find_or_add(
        hash, fresh, [&](std::uint32_t other) { return entries_[other].is(low, high, height); });
    if (id == fresh) entries_.push({{low, high}, ones, height});
    return id;
  }

  /// A branch made straight after its newer half stays out of the index, since it can be found
  /// there. So a new path to the root costs one probe, which is mostly a cache miss.
  std::uint32_t intern_branch(Tree low, Tree high, std::uint32_t ones, std::uint32_t height) {
    if (low.is_run() && high.is_run()) return intern(low, high, ones, height);
    const std::uint32_t next =
        1 + std::max(low.is_run() ? 0 : low.start, high.is_run() ? 0 : high.start);
    if (next == entries_.size()) entries_.push({{low, high}, ones, height});
    return entries_[next].is(low, high, height) ? next : intern(low, high, ones, height);
  }

private:
  Buffer<TreeNode> entries_;
  HashIndex index_;
};

namespace {

[[gnu::noinline]] void make_table(std::unique_ptr<NodeTable>& nodes) {
  nodes = std::make_unique<NodeTable>();
}

const TreeNode& entry_of(Tree tree) { return Forest::nodes().at(tree.start); }

} // namespace

Tree leaf(bits::Word word) {
  if (word == 0) return {};
  if (bits::is_low_run(word >> bits::lowest(word)))
    return {bits::lowest(word), bits::highest(word) + 1};
  const Tree held{static_cast<std::uint32_t>(word), static_cast<std::uint32_t>(word >> 32U)};
  return {Forest::nodes().intern(held, {}, bits::count(word), 0), Tree::stored};
}

Tree branch(Tree low, Tree high, std::uint32_t height) {
  if (low.is_run() && high.is_run()) {
    const std::uint32_t half = span_of(height - 1);
    if (high.is_zeros()) return low;
    if (low.is_zeros()) return {half + high.start, half + high.end};
    if (low.end == half && high.start == 0) return {low.start, half + high.end};
  }
  return {Forest::nodes().intern_branch(low, high, ones_in(low) + ones_in(high), height),
          Tree::stored};
}

bits::Word word_of(Tree leaf) {
  return leaf.is_run() ? bits::low(leaf.end) & ~bits::low(leaf.start)
                       : as_word(entry_of(leaf).halves.low);
}

Halves halves_of(Tree tree, std::uint32_t height) {
  if (!tree.is_run()) return entry_of(tree).halves;
  const std::uint32_t half = span_of(height - 1);
  return {Tree::run(tree.start, std::min(tree.end, half)),
          Tree::run(std::max(tree.start, half) - half, std::max(tree.end, half) - half)};
}

std::uint32_t ones_in(Tree tree) {
  return tree.is_run() ? tree.end - tree.start : entry_of(tree).ones;
}

TreeId id_of(Tree root) {
  if (root.is_zeros()) return TreeId::zeros;
  return TreeId{root.is_run() ? Forest::nodes().intern(root, {}, ones_in(root), TreeNode::of_run)
                              : root.start};
}

Tree root_of(TreeId id) {
  if (id == TreeId::zeros) return {};
  const Tree stored{static_cast<std::uint32_t>(id), Tree::stored};
  return entry_of(stored).height == TreeNode::of_run ? entry_of(stored).halves.low : stored;
}

Forest::Forest() = default;
Forest::~Forest() = default;

Forest::Scope::Scope(Forest& forest) : outer_(std::exchange(current_forest, &forest)) {}
Forest::Scope::~Scope() { current_forest = outer_; }

NodeTable& Forest::nodes() {
  assert(current_forest != nullptr && "a wide thinning needs a Forest::Scope or a Lease");
  if (!current_forest->nodes_) [[unlikely]]
    make_table(current_forest->nodes_);
  return *current_forest->nodes_;
}

std::uint32_t Forest::size() { return current_forest->nodes_ ? current_forest->nodes_->size() : 1; }

Lease::Lease() : forest_(current_forest) {
  if (forest_ == nullptr) {
    forest_ = current_forest = new Forest;
    forest_->belongs_to_leases_ = true;
  }
  ++forest_->leases_;
}

Lease::~Lease() {
  if (--forest_->leases_ > 0) return;
  forest_->nodes_.reset();
  if (!forest_->belongs_to_leases_) return;
  assert(current_forest == forest_);
  delete std::exchange(current_forest, nullptr);
}

Compaction::Compaction(std::uint32_t first)
    : first_(current_forest->leases_ == 1 ? first : Forest::size()),
      survivors_(first_, Forest::size()) {}

/// The recursion is as deep as the tree is high.
void Compaction::keep(TreeId id) {
  if (!survivors_.keep(static_cast<std::uint32_t>(id))) return;
  const TreeNode& node = Forest::nodes().at(static_cast<std::uint32_t>(id));
  if (!node.is_branch()) return;
  for (const Tree half : {node.halves.low, node.halves.high}) {
    if (!half.is_run()) keep(TreeId{half.start});
  }
}

void Compaction::prepare_to_sweep() {
  survivors_.close();
  survivors_.for_each([&](std::uint32_t id) { saved_.push(Forest::nodes().at(id)); });
}

void Compaction::sweep() {
  if (first_ == Forest::size()) return;
  NodeTable& nodes = Forest::nodes();
  nodes.truncate(first_);
  const auto moved_half = [&](Tree half) {
    return half.is_run() ? half : Tree{survivors_.new_number(half.start), Tree::stored};
  };
  for (const TreeNode& node : saved_) {
    const auto [low, high] = node.halves;
    if (node.is_branch())
      nodes.intern_branch(moved_half(low), moved_half(high), node.ones, node.height);
    else nodes.intern(low, high, node.ones, node.height);
  }
  assert(nodes.size() == first_ + saved_.size());
}

} // namespace codb::bit_tree
