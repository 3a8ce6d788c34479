#include "thinning/bit_forest.hpp"

#include "base/hash_table.hpp"

#include <memory>

namespace codb::bit_tree {

/// A branch's halves. A leaf keeps its word in `low`, and a root that is a run keeps that run.
struct TreeNode {
  static constexpr std::uint32_t of_run = UINT32_MAX;

  Halves halves;
  std::uint32_t ones;
  std::uint32_t height; ///< or `of_run`

  [[nodiscard]] bool is(Tree low, Tree high, std::uint32_t its_height) const {
    return halves.low == low && halves.high == high && height == its_height;
  }
};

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

} // namespace codb::bit_tree
