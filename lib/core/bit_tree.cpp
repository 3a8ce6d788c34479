#include "core/bit_tree.hpp"

#include "core/hash_table.hpp"

#include <memory>

namespace codb::bit_tree {
namespace {

using bits::Word;
using bits::word_width;

/// A leaf's word, or a branch's two children.
struct Contents {
  Word payload;
  std::uint32_t ones;
  std::uint32_t height;
};

struct Forest {
  HashMap<Contents, TreeId> trees;
  std::array<TreeId, 32> all_ones{};

  Forest() { trees.find_or_add({0, 0, 0}, TreeId::zeros); }
};

thread_local Forest* current_forest = nullptr;
thread_local std::uint32_t leases = 0;

/// Apart from `current_forest`, because a thread-local with a destructor is slower to reach.
std::unique_ptr<Forest>& forest_owner() {
  thread_local std::unique_ptr<Forest> owner;
  return owner;
}

Forest& forest() {
  if (current_forest == nullptr) [[unlikely]] {
    forest_owner() = std::make_unique<Forest>();
    current_forest = forest_owner().get();
  }
  return *current_forest;
}

Contents contents(TreeId tree) {
  return forest().trees.entries()[static_cast<std::size_t>(tree)].key;
}
Word word_of(TreeId leaf) { return contents(leaf).payload; }
TreeId low_half(TreeId tree) { return TreeId{static_cast<std::uint32_t>(contents(tree).payload)}; }
TreeId high_half(TreeId tree) {
  return TreeId{static_cast<std::uint32_t>(contents(tree).payload >> 32U)};
}
std::uint32_t ones_in(TreeId tree) { return contents(tree).ones; }

std::uint32_t span_of(std::uint32_t height) { return word_width << height; }
bool is_full(TreeId tree, std::uint32_t height) { return ones_in(tree) == span_of(height); }

std::uint32_t height_for(std::uint32_t width) {
  return width <= word_width ? 0 : bits::highest((width - 1) / word_width) + 1;
}

TreeId intern(const Contents& wanted) {
  if (wanted.ones == 0) return TreeId::zeros;
  auto& trees = forest().trees;
  return trees.find_or_add(wanted, TreeId{trees.size()});
}

TreeId leaf(Word word) { return intern({word, bits::count(word), 0}); }

TreeId branch(TreeId low, TreeId high, std::uint32_t height) {
  const Word children = static_cast<Word>(low) | static_cast<Word>(high) << 32U;
  return intern({children, ones_in(low) + ones_in(high), height});
}

TreeId full_tree(std::uint32_t height) {
  TreeId& known = forest().all_ones.at(height);
  if (known != TreeId::zeros) return known;
  if (height == 0) return known = leaf(~Word{0});
  const TreeId half = full_tree(height - 1);
  return known = branch(half, half, height);
}

Word aligned_word(Bits string, std::uint32_t index) {
  std::uint32_t height = height_for(string.width);
  if (index >> height != 0) return 0;
  TreeId tree = string.id;
  while (height-- > 0) tree = (index >> height & 1U) != 0 ? high_half(tree) : low_half(tree);
  return word_of(tree);
}

/// Returns the tree's span if `value` is not there.
std::uint32_t find_in(TreeId tree, std::uint32_t height, std::uint32_t from, bool value) {
  if (ones_in(tree) == (value ? 0 : span_of(height))) return span_of(height);
  if (height == 0) return bits::lowest((value ? word_of(tree) : ~word_of(tree)) & ~bits::low(from));
  const std::uint32_t half = span_of(height - 1);
  if (from < half) {
    const std::uint32_t found = find_in(low_half(tree), height - 1, from, value);
    if (found < half) return found;
  }
  return half + find_in(high_half(tree), height - 1, std::max(from, half) - half, value);
}

TreeId keep_first(TreeId tree, std::uint32_t height, std::uint32_t kept) {
  if (kept == 0) return TreeId::zeros;
  if (tree == TreeId::zeros || kept >= span_of(height)) return tree;
  if (height == 0) return leaf(word_of(tree) & bits::low(kept));
  const std::uint32_t half = span_of(height - 1);
  const TreeId low = keep_first(low_half(tree), height - 1, kept);
  const TreeId high = keep_first(high_half(tree), height - 1, std::max(kept, half) - half);
  return low == low_half(tree) && high == high_half(tree) ? tree : branch(low, high, height);
}

TreeId lowered(TreeId tree, std::uint32_t from_height, std::uint32_t to_height) {
  for (; from_height > to_height; --from_height) tree = low_half(tree);
  return tree;
}

bool trees_overlap(TreeId left, TreeId right, std::uint32_t height) {
  if (left == TreeId::zeros || right == TreeId::zeros) return false;
  if (left == right) return true;
  if (height == 0) return (word_of(left) & word_of(right)) != 0;
  return trees_overlap(low_half(left), low_half(right), height - 1) ||
         trees_overlap(high_half(left), high_half(right), height - 1);
}

TreeId unite_trees(TreeId left, TreeId right, std::uint32_t height) {
  if (left == right || right == TreeId::zeros || is_full(left, height)) return left;
  if (left == TreeId::zeros || is_full(right, height)) return right;
  if (height == 0) return leaf(word_of(left) | word_of(right));
  return branch(unite_trees(low_half(left), low_half(right), height - 1),
                unite_trees(high_half(left), high_half(right), height - 1), height);
}

/// Hands out the bits of a string in order to the ones of a mask.
class Depositor {
public:
  explicit Depositor(Bits source) : source_(source) {}

  TreeId fill(TreeId mask, std::uint32_t height) {
    if (mask == TreeId::zeros) return mask;
    if (position_ >= run_end_) find_run();
    const std::uint32_t wanted = ones_in(mask);
    if (position_ + wanted <= run_end_) {
      position_ += wanted;
      return run_value_ ? mask : TreeId::zeros;
    }
    if (height == 0) {
      const Word taken = word_at(source_, std::exchange(position_, position_ + wanted));
      return leaf(bits::deposit(taken, word_of(mask)));
    }
    const TreeId low = fill(low_half(mask), height - 1);
    return branch(low, fill(high_half(mask), height - 1), height);
  }

private:
  void find_run() {
    run_value_ = (word_at(source_, position_) & 1U) != 0;
    run_end_ = find(source_, position_, !run_value_);
  }

  Bits source_;
  std::uint32_t position_ = 0;
  std::uint32_t run_end_ = 0;
  bool run_value_ = false;
};

/// Gathers neighbouring runs of one value, so that the builder gets each run whole.
class Extractor {
public:
  void take(TreeId source, TreeId mask, std::uint32_t height) {
    if (mask == TreeId::zeros) return;
    if (source == TreeId::zeros) return extend_run(false, ones_in(mask));
    if (source == mask || is_full(source, height)) return extend_run(true, ones_in(mask));
    if (height == 0) {
      end_run();
      return builder_.add_word(bits::extract(word_of(source), word_of(mask)), ones_in(mask));
    }
    take(low_half(source), low_half(mask), height - 1);
    take(high_half(source), high_half(mask), height - 1);
  }

  Bits finish() {
    end_run();
    return builder_.finish();
  }

private:
  void extend_run(bool value, std::uint32_t length) {
    if (value != run_value_) end_run();
    run_value_ = value;
    run_length_ += length;
  }
  void end_run() { builder_.add_run(run_value_, std::exchange(run_length_, 0)); }

  Builder builder_;
  bool run_value_ = false;
  std::uint32_t run_length_ = 0;
};

} // namespace

Bits from_word(Word word, std::uint32_t width) { return {leaf(word), width}; }

std::uint32_t count(Bits string) { return ones_in(string.id); }

std::uint32_t rank(Bits string, std::uint32_t position) {
  if (position >= string.width) return count(string);
  std::uint32_t before = 0;
  TreeId tree = string.id;
  for (std::uint32_t height = height_for(string.width); height-- > 0;) {
    const bool goes_high = (position & span_of(height)) != 0;
    if (goes_high) before += ones_in(low_half(tree));
    tree = goes_high ? high_half(tree) : low_half(tree);
  }
  return before + bits::count(word_of(tree) & bits::low(position % word_width));
}

Word word_at(Bits string, std::uint32_t position) {
  const std::uint32_t shift = position % word_width;
  const Word first = aligned_word(string, position / word_width) >> shift;
  if (shift == 0) return first;
  return first | aligned_word(string, position / word_width + 1) << (word_width - shift);
}

std::uint32_t find(Bits string, std::uint32_t position, bool value) {
  if (position >= string.width) return string.width;
  return std::min(string.width, find_in(string.id, height_for(string.width), position, value));
}

bool overlap(Bits left, Bits right) {
  const std::uint32_t height = height_for(std::min(left.width, right.width));
  return trees_overlap(lowered(left.id, height_for(left.width), height),
                       lowered(right.id, height_for(right.width), height), height);
}

Bits resize(Bits string, std::uint32_t width) {
  const std::uint32_t target = height_for(width);
  std::uint32_t height = height_for(string.width);
  if (width < string.width) {
    return {keep_first(lowered(string.id, height, target), target, width), width};
  }
  TreeId tree = string.id;
  while (height < target) tree = branch(tree, TreeId::zeros, ++height);
  return {tree, width};
}

Bits unite(Bits left, Bits right) {
  return {unite_trees(left.id, right.id, height_for(left.width)), left.width};
}

Bits deposit(Bits source, Bits mask) {
  return {Depositor(source).fill(mask.id, height_for(mask.width)), mask.width};
}

Bits extract(Bits source, Bits mask) {
  Extractor extractor;
  extractor.take(source.id, mask.id, height_for(mask.width));
  return extractor.finish();
}

void Builder::add_tree(TreeId tree, std::uint32_t height) {
  const std::uint32_t added = 1U << height;
  for (; (words_ >> height & 1U) != 0; ++height) {
    tree = branch(waiting_.at(height), tree, height + 1);
  }
  waiting_.at(height) = tree;
  words_ += added;
}

void Builder::add_word(Word word, std::uint32_t length) {
  word &= bits::low(length);
  partial_ |= word << partial_width_;
  const std::uint32_t room = word_width - partial_width_;
  if (length < room) {
    partial_width_ += length;
    return;
  }
  add_tree(leaf(partial_), 0);
  partial_ = room == word_width ? 0 : word >> room;
  partial_width_ = length - room;
}

void Builder::add_run(bool value, std::uint32_t length) {
  const Word word = value ? ~Word{0} : 0;
  const std::uint32_t lead = std::min(length, (word_width - partial_width_) % word_width);
  add_word(word, lead);
  length -= lead;
  while (length >= word_width) {
    const std::uint32_t height = std::min(bits::lowest(words_), bits::highest(length / word_width));
    add_tree(value ? full_tree(height) : TreeId::zeros, height);
    length -= span_of(height);
  }
  add_word(word, length);
}

void Builder::add_rest(Bits string, std::uint32_t position) {
  while (position < string.width) {
    const Word word = word_at(string, position);
    std::uint32_t length = std::min(word_width, string.width - position);
    if (word == 0 || word == ~Word{0}) {
      length = find(string, position, word == 0) - position;
      add_run(word != 0, length);
    } else {
      add_word(word, length);
    }
    position += length;
  }
}

Bits Builder::finish() {
  const std::uint32_t width = words_ * word_width + partial_width_;
  const std::uint32_t top = height_for(width);
  if (words_ >> top != 0) return {waiting_.at(top), width};
  TreeId tree = leaf(partial_);
  for (std::uint32_t height = 0; height < top; ++height) {
    tree = (words_ >> height & 1U) != 0 ? branch(waiting_.at(height), tree, height + 1)
                                        : branch(tree, TreeId::zeros, height + 1);
  }
  return {tree, width};
}

Lease::Lease() { ++leases; }

Lease::~Lease() {
  if (--leases > 0 || current_forest == nullptr) return;
  forest_owner().reset();
  current_forest = nullptr;
}

} // namespace codb::bit_tree
