#pragma once

#include "base/survivors.hpp"
#include "thinning/bits.hpp"

#include <memory>

// The nodes of bit trees; bit_tree.hpp has the operations on them.
namespace codb::bit_tree {

/// The number of a tree in the current forest.
enum class TreeId : std::uint32_t { zeros = 0 };

/// 64 << height bits, where the height is known from the context. If its ones are all in one run it
/// is just the bounds of that run. Otherwise it is hash-consed: a word at height 0, or two halves.
struct Tree {
  static constexpr std::uint32_t stored = UINT32_MAX;

  std::uint32_t start = 0; ///< of the run; for a hash-consed tree, its id
  std::uint32_t end = 0;   ///< of the run; for a hash-consed tree, `stored`

  [[nodiscard]] static Tree run(std::uint32_t start, std::uint32_t end) {
    return start < end ? Tree{start, end} : Tree{};
  }
  [[nodiscard]] bool is_run() const { return end != stored; }
  [[nodiscard]] bool is_zeros() const { return end == 0; }
  friend bool operator==(Tree, Tree) = default;
};

[[nodiscard]] constexpr std::uint32_t span_of(std::uint32_t height) {
  return bits::word_width << height;
}

[[nodiscard]] constexpr std::uint32_t height_for(std::uint32_t width) {
  return width <= bits::word_width ? 0 : bits::highest((width - 1) / bits::word_width) + 1;
}

struct Halves {
  Tree low;
  Tree high;
};

[[nodiscard]] Tree leaf(bits::Word word);
[[nodiscard]] Tree branch(Tree low, Tree high, std::uint32_t height);

[[nodiscard]] bits::Word word_of(Tree leaf);
[[nodiscard]] Halves halves_of(Tree tree, std::uint32_t height);
[[nodiscard]] std::uint32_t ones_in(Tree tree);

/// A whole string is named by an id, even if it is a run, so that it fits in a word with its width.
[[nodiscard]] TreeId id_of(Tree root);
[[nodiscard]] Tree root_of(TreeId id);

/// A branch's halves. A leaf keeps its word in `low`, and a root that is a run keeps that run.
struct TreeNode {
  static constexpr std::uint32_t of_run = UINT32_MAX;

  Halves halves;
  std::uint32_t ones;
  std::uint32_t height; ///< or `of_run`

  [[nodiscard]] bool is(Tree low, Tree high, std::uint32_t its_height) const {
    return halves.low == low && halves.high == high && height == its_height;
  }
  [[nodiscard]] bool is_branch() const { return height != 0 && height != of_run; }
};

/// With its share of the index.
constexpr std::size_t bytes_per_node = 48;

class NodeTable;

/// Owns the trees of one job. A thinning is one word, with no room to say which forest it is from,
/// so the functions above use the forest that is current on the thread.
class Forest {
public:
  Forest();
  Forest(const Forest&) = delete;
  Forest& operator=(const Forest&) = delete;
  ~Forest();

  /// Makes a forest current for as long as it lives.
  class Scope {
  public:
    explicit Scope(Forest& forest);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

  private:
    Forest* outer_;
  };

  /// Those of the current forest.
  [[nodiscard]] static NodeTable& nodes();
  /// How many it has, which is also the id of the next.
  [[nodiscard]] static std::uint32_t size();

private:
  friend class Compaction;
  friend class Lease;

  std::unique_ptr<NodeTable> nodes_; ///< null until a thinning is wide
  std::uint32_t leases_ = 0;
  bool belongs_to_leases_ = false;
};

/// Keeps the current forest's trees, which are freed with its last lease. Each store has one. Where
/// no forest is current, as while a description is checked, the leases share a temporary one.
class Lease {
public:
  Lease();
  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;
  ~Lease();

private:
  Forest* forest_;
};

/// The trees' part in a garbage collection (term/collector.hpp). It frees none while another store
/// shares the forest, since that one's trees are not shown to it.
class Compaction {
public:
  /// Of the trees from `first` on.
  explicit Compaction(std::uint32_t first);

  void keep(TreeId id);
  [[nodiscard]] std::size_t bytes_kept() const { return survivors_.kept() * bytes_per_node; }
  void prepare_to_sweep();
  void sweep();
  [[nodiscard]] TreeId moved(TreeId id) const {
    return TreeId{survivors_.new_number(static_cast<std::uint32_t>(id))};
  }

private:
  std::uint32_t first_;
  Survivors survivors_;
  Buffer<TreeNode> saved_;
};

} // namespace codb::bit_tree
