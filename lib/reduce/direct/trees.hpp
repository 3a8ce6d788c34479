#pragma once

#include "term/de_bruijn.hpp"

#include <array>
#include <memory>

// Small described terms as plain de Bruijn trees, for the direct rewriter (rewriter.hpp). A tree
// never changes, but for what is noted about it, so it may be shared. None is higher than
// `Tree::highest`, which bounds all the recursion over them.
namespace codb::direct {

/// Thrown where a term is too large or too unusual for these trees, or the fuel has run out.
struct GiveUp {};

/// What stands at the root of a tree, in one word.
class Head {
public:
  enum class Kind : std::uint8_t {
    constructor, ///< the number is its label
    binder,      ///< the `x y.` of an argument; the number is how many variables
    bound,       ///< the number is its index
    free, ///< the number is its level, and its spine are its parts. In a rule it is a metavariable.
    datum, ///< the number is its place among the arena's data
  };

  Head() = default;
  Head(Kind kind, std::uint32_t number)
      : word_(number << kind_bits | static_cast<std::uint32_t>(kind)) {}

  [[nodiscard]] Kind kind() const { return static_cast<Kind>(word_ & ((1U << kind_bits) - 1)); }
  [[nodiscard]] std::uint32_t number() const { return word_ >> kind_bits; }
  [[nodiscard]] std::uint32_t binds() const { return kind() == Kind::binder ? number() : 0; }
  friend bool operator==(Head, Head) = default;

private:
  static constexpr unsigned kind_bits = 3;
  std::uint32_t word_;
};

struct Tree {
  static constexpr std::uint32_t highest = 200;
  static constexpr std::uint32_t largest = 8192;
  /// Every index is below this.
  static constexpr std::uint32_t most_bound = 62;

  std::uint64_t support; ///< a bit for each index that is bound outside it
  Tree** first_part;
  Head head;
  std::uint16_t arity;
  std::uint16_t size; ///< as a tree
  std::uint8_t height;
  bool is_normal; ///< false if that is not known
  /// Under `lazy`, what it has been evaluated to, so that all that share it share that work.
  Tree* value;

  [[nodiscard]] std::span<Tree* const> parts() const { return {first_part, arity}; }
};

/// Makes trees, and frees them all at once. Each costs fuel.
class TreeArena {
public:
  explicit TreeArena(std::size_t capacity);

  /// Frees all trees. `fuel` is at most the capacity.
  void restart(std::size_t fuel);
  void spend(std::size_t fuel) {
    if (fuel > fuel_) [[unlikely]]
      give_up();
    fuel_ -= fuel;
  }
  [[noreturn, gnu::noinline]] static void give_up();

  /// Room for the parts of a tree, which the caller fills in and gives to `branch`.
  [[nodiscard]] std::span<Tree*> new_parts(std::size_t count) {
    spend(count);
    return {std::exchange(next_part_, next_part_ + count), count};
  }
  [[nodiscard]] Tree* branch(Head head, std::span<Tree*> parts) {
    std::uint64_t support = 0;
    std::size_t size = 1;
    std::uint8_t height = 0;
    for (const Tree* part : parts) {
      support |= part->support;
      size += part->size;
      height = std::max(height, part->height);
    }
    if (size > Tree::largest || height >= Tree::highest) [[unlikely]]
      give_up();
    spend(1);
    *next_tree_ = {support >> head.binds(),
                   parts.data(),
                   head,
                   static_cast<std::uint16_t>(parts.size()),
                   static_cast<std::uint16_t>(size),
                   static_cast<std::uint8_t>(height + 1),
                   false,
                   nullptr};
    return next_tree_++;
  }
  [[nodiscard]] Tree* variable(std::uint32_t index) {
    if (index >= Tree::most_bound) [[unlikely]]
      give_up();
    return &variables_[index];
  }
  [[nodiscard]] Tree* add_datum(Datum value);
  [[nodiscard]] const Datum& datum_of(const Tree& tree) const { return data_[tree.head.number()]; }

  /// The trees that `program` leaves on the stack, until the next call. It gives up at a bound
  /// variable with a spine.
  [[nodiscard]] std::span<Tree* const> load(const DeBruijn& program);
  /// The same term in `store`, in a scope of so many variables.
  [[nodiscard]] Term to_term(Store& store, const Tree& tree, Width scope) const;

private:
  void load_branch(Head head, std::uint32_t count);

  // Arrays and not vectors, so that only the pages that are used are ever touched.
  std::unique_ptr<Tree[]> trees_;  // NOLINT(*-avoid-c-arrays)
  std::unique_ptr<Tree*[]> parts_; // NOLINT(*-avoid-c-arrays)
  Tree* next_tree_ = nullptr;
  Tree** next_part_ = nullptr;
  std::size_t fuel_ = 0;
  std::array<Tree, Tree::most_bound> variables_{};
  std::vector<Datum> data_;
  // Stacks, for `load`.
  std::vector<Tree*> loaded_;
  std::vector<Tree*> definitions_;
  std::vector<Head> open_heads_;
};

} // namespace codb::direct
