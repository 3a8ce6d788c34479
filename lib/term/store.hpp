#pragma once

#include "base/buffer.hpp"
#include "base/hash_table.hpp"
#include "thinning/cover.hpp"

#include <cstdint>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace codb {

/// A node of the store. A node's children have smaller ids than it has.
enum class NodeId : std::uint32_t { variable = 0 };

[[nodiscard]] constexpr std::uint32_t number_of(NodeId node) {
  return static_cast<std::uint32_t>(node);
}

/// The few shapes that every syntax is made of.
enum class Shape : std::uint8_t {
  variable, ///< the one variable in scope
  unit,     ///< nothing, in the empty scope
  datum,    ///< a number or a string
  pair,     ///< two nodes and the cover by which they share the scope
  binder,   ///< a node under new variables, and which of them it uses
};

/// What a node stands for. The paper's tag is a field of the node that it tags, so that an
/// application is one node and not two.
enum class Label : std::uint16_t {
  none,   ///< part of an argument list
  spine,  ///< a variable, paired with its arguments
  mark,   ///< binds nothing, and shows its body as the redex in a trace
  cut,    ///< in a Böhm tree, what is left out
  bottom, ///< and what has no head normal form
  app,
  lam,
  first_described, ///< a description numbers its constructors from here
};

/// The names that the user gave to a binder's variables. They never affect meaning.
enum class Hint : std::uint32_t { none = 0 };

using Datum = std::variant<std::int64_t, std::string>;

/// Hash-consed co-de-Bruijn nodes. A node uses every variable of its own scope and knows nothing
/// of its context, so without hints two nodes are alpha-equivalent exactly when their ids are
/// equal.
class Store {
public:
  /// Where `tree_size` stops counting.
  static constexpr std::uint32_t huge = UINT32_MAX;

  explicit Store(std::size_t expected_nodes = 0);

  [[nodiscard]] std::uint32_t size() const { return size_; }
  /// Throws Failure if the store has no ids left for so many more `nodes`.
  void check_count(std::uint32_t nodes) const {
    if (nodes > most_nodes - size_) refuse_more_nodes();
  }

  /// About how much memory its contents take, with the trees of wide thinnings.
  [[nodiscard]] std::size_t bytes() const;

  /// A moment in its growth. What is made after it may be collected (collector.hpp).
  struct Mark {
    std::uint32_t nodes;
    std::uint32_t entries;
    std::uint32_t runs;
    std::uint32_t large_covers;
    std::uint32_t data;
    std::uint32_t trees;
    std::size_t bytes_of_data;
    std::size_t bytes;
  };
  [[nodiscard]] Mark mark() const;

  [[nodiscard]] Shape shape(NodeId node) const { return get<&Node::shape>(node); }
  [[nodiscard]] Label label(NodeId node) const { return get<&Node::label>(node); }
  /// The number of nodes if nothing were shared, not counting the glue of argument lists.
  [[nodiscard]] std::uint32_t tree_size(NodeId node) const { return get<&Node::tree_size>(node); }
  [[nodiscard]] bool has_beta_redex(NodeId node) const { return (has(node) & beta_redex) != 0; }
  [[nodiscard]] bool has_spine(NodeId node) const { return (has(node) & spine) != 0; }
  [[nodiscard]] bool has_hint(NodeId node) const { return (has(node) & hinted) != 0; }
  [[nodiscard]] bool has_token(NodeId node) const { return (has(node) & token) != 0; }

  [[nodiscard]] NodeId left(NodeId pair) const {
    return NodeId{get<&Node::first>(pair, Shape::pair)};
  }
  [[nodiscard]] NodeId right(NodeId pair) const {
    return NodeId{get<&Node::second>(pair, Shape::pair)};
  }
  [[nodiscard]] Cover cover(NodeId pair) const {
    return unpack(get<&Node::cover>(pair, Shape::pair));
  }

  [[nodiscard]] NodeId body(NodeId binder) const {
    return NodeId{get<&Node::first>(binder, Shape::binder)};
  }
  [[nodiscard]] Hint hint(NodeId binder) const {
    return Hint{get<&Node::second>(binder, Shape::binder)};
  }
  /// Which of the variables that it binds are used.
  [[nodiscard]] Thinning usage(NodeId binder) const {
    return unpack(get<&Node::cover>(binder, Shape::binder)).left;
  }

  /// A *run* is the links of a long `f (f (f ...))`. They have consecutive ids, and one entry in
  /// memory between them. To whatever does not ask, they are nodes like any other.
  struct Position {
    std::uint32_t entry; ///< the index in memory, which all the links of a run share
    std::uint32_t links; ///< of a run, from this one down; 0 for a node that is in none
  };
  [[nodiscard]] Position position_of(NodeId node) const {
    return is_before_runs(node) ? Position{number_of(node), 0} : position_among_runs(node);
  }
  /// The right side of the lowest of those links, which has the same support as they have.
  [[nodiscard]] NodeId below_run(NodeId link) const {
    return NodeId{number_of(link) - position_of(link).links};
  }

  [[nodiscard]] const Datum& datum(NodeId node) const {
    return data_[get<&Node::first>(node, Shape::datum)];
  }
  [[nodiscard]] const std::vector<std::string>& names(Hint hint) const {
    return hints_[static_cast<std::size_t>(hint) - 1];
  }

  /// A *token* is a unit that equals no other node, and carries a number. The unifier has one for
  /// each unknown, so `has_token` says without a walk whether a term has any.
  NodeId add_token(std::uint32_t number) {
    return append({number, 0, PackedCover{}, Label::none, Shape::unit, token, 1});
  }
  [[nodiscard]] std::uint32_t token_number(NodeId node) const {
    return get<&Node::first>(node, Shape::unit);
  }
  void renumber_token(NodeId node, std::uint32_t number) {
    nodes_[position_of(node).entry].first = number;
  }

  // For the smart constructors of term.hpp, which see to it that covers and usages fit.
  NodeId add_unit(Label label);
  NodeId add_datum(const Datum& datum);
  Hint add_hint(const std::vector<std::string>& names);

  NodeId add_pair(Label label, NodeId left, NodeId right, const Cover& cover) {
    const NodeId newest = std::max(left, right);
    if (!is_before_runs(newest)) [[unlikely]]
      return add_pair_among_runs(label, left, right, cover);
    return add(
        pair_of(label, left, nodes_[number_of(left)], right, nodes_[number_of(right)], pack(cover)),
        newest);
  }

  /// From `f a`, makes `f (f (... (f a)))` with `times` more of `f`, as a run if that is long.
  /// `a` must use every variable that `f` does.
  NodeId add_links(NodeId application, std::uint32_t times);

  [[gnu::always_inline]] NodeId add_binder(Label label, Thinning usage, NodeId body, Hint hint) {
    const unsigned found = has(body) | (hint == Hint::none ? 0U : hinted);
    const std::uint64_t below = tree_size(body);
    return add({number_of(body), static_cast<std::uint32_t>(hint), pack({usage, usage}), label,
                Shape::binder, static_cast<std::uint8_t>(found),
                capped(below + (label == Label::none ? 0 : 1))},
               body);
  }

private:
  friend class Compaction;

  /// With its share of the hash table, and of the tables that engines keep by node.
  static constexpr std::size_t bytes_per_node = 48;

  /// Two thinnings of up to 14 variables side by side, or else a place in `large_covers_`.
  enum class PackedCover : std::uint32_t {};
  static constexpr std::uint32_t large_mark = 1U << 31U;
  static constexpr unsigned half_bits = 15;

  // The bits of `Node::has`: whether the node or any below it is one of these.
  static constexpr unsigned beta_redex = 1;
  static constexpr unsigned spine = 2;
  static constexpr unsigned hinted = 4;
  static constexpr unsigned token = 8;

  struct Node {
    std::uint32_t first;
    std::uint32_t second;
    PackedCover cover;
    Label label;
    Shape shape;
    std::uint8_t has;
    std::uint32_t tree_size;

    [[nodiscard]] bool same_as(const Node& other) const {
      return first == other.first && second == other.second && cover == other.cover &&
             label == other.label && shape == other.shape;
    }
    [[nodiscard]] bool has_children() const { return shape >= Shape::pair; }
    [[nodiscard]] bool is_token() const { return shape == Shape::unit && has == token; }
  };

  struct Run {
    std::uint32_t lowest; ///< the id of its first link, which is the node at `entry`
    std::uint32_t links;
    std::uint32_t entry;
    std::uint32_t size_step; ///< what each link adds to the size of the tree
  };

  /// Whether it is older than every run, so that its id is its index in `nodes_`.
  [[nodiscard]] bool is_before_runs(NodeId node) const { return number_of(node) < first_link_; }
  [[nodiscard]] const Run& run_at_or_before(NodeId node) const;
  [[nodiscard, gnu::pure]] Position position_among_runs(NodeId node) const;
  [[nodiscard, gnu::pure, gnu::noinline]] Node node_among_runs(NodeId node) const;
  [[gnu::noinline]] NodeId add_pair_among_runs(Label label, NodeId left, NodeId right, Cover cover);

  [[nodiscard]] Node node_at(NodeId node) const {
    return is_before_runs(node) ? nodes_[number_of(node)] : node_among_runs(node);
  }

  template <auto field> using Field = std::remove_cvref_t<decltype(Node{}.*field)>;
  template <auto field> [[nodiscard]] Field<field> get(NodeId node) const {
    if (is_before_runs(node)) [[likely]]
      return nodes_[number_of(node)].*field;
    return node_among_runs(node).*field;
  }
  template <auto field>
  [[nodiscard]] Field<field> get(NodeId node, [[maybe_unused]] Shape expected) const {
    assert(shape(node) == expected);
    return get<field>(node);
  }
  [[nodiscard]] unsigned has(NodeId node) const { return get<&Node::has>(node); }
  [[nodiscard]] bool holds(NodeId id, const Node& node) const {
    if (is_before_runs(id)) [[likely]]
      return nodes_[number_of(id)].same_as(node);
    return node_among_runs(id).same_as(node);
  }

  static std::uint32_t capped(std::uint64_t size) {
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(size, huge));
  }

  static Node pair_of(Label label, NodeId left_id, const Node& left, NodeId right_id,
                      const Node& right, PackedCover cover) {
    unsigned found = left.has | right.has;
    if (label == Label::app && left.label == Label::lam) found |= beta_redex;
    if (label == Label::spine) found |= spine;
    const std::uint64_t below = std::uint64_t{left.tree_size} + right.tree_size;
    const bool is_glue = label == Label::none || label == Label::spine;
    return {number_of(left_id),
            number_of(right_id),
            cover,
            label,
            Shape::pair,
            static_cast<std::uint8_t>(found),
            capped(below + (is_glue ? 0 : 1))};
  }

  static bool is_large(PackedCover cover) {
    return (static_cast<std::uint32_t>(cover) & large_mark) != 0;
  }
  static std::uint32_t place_of(PackedCover large) {
    return static_cast<std::uint32_t>(large) ^ large_mark;
  }
  static PackedCover large_cover_at(std::size_t place) {
    return PackedCover{large_mark | static_cast<std::uint32_t>(place)};
  }

  PackedCover pack(const Cover& cover) {
    if (cover.left.word() >> half_bits != 0) [[unlikely]]
      return pack_large(cover);
    return PackedCover{
        static_cast<std::uint32_t>(cover.left.word() | cover.right.word() << half_bits)};
  }
  PackedCover pack_large(const Cover& cover);

  [[nodiscard]] Cover unpack(PackedCover packed) const {
    if (is_large(packed)) [[unlikely]]
      return large_covers_.entries()[place_of(packed)].key;
    const auto word = static_cast<std::uint32_t>(packed);
    return {Thinning::from_word(word & bits::low(half_bits)),
            Thinning::from_word(word >> half_bits)};
  }

  /// A node made straight after its newest child cannot exist yet, and can be found again by
  /// looking there. So a long chain never touches the table, which would miss the cache.
  NodeId add(const Node& node, NodeId newest_child) {
    const std::uint32_t successor = number_of(newest_child) + 1;
    if (successor == size_) return append(node);
    if (holds(NodeId{successor}, node)) return NodeId{successor};
    return add_through_table(node);
  }
  NodeId append(const Node& node) {
    if (size_ == most_nodes) [[unlikely]]
      refuse_more_nodes();
    nodes_.push(node);
    return NodeId{size_++};
  }
  NodeId add_through_table(const Node& node);
  /// Forgets all that came after `mark`, except for trees and hints.
  void go_back_to(const Mark& mark);

  static constexpr std::uint32_t most_nodes = 2'000'000'000;
  [[noreturn]] static void refuse_more_nodes();

  bit_tree::Lease lease_;
  Buffer<Node> nodes_;
  std::uint32_t size_ = 0;
  std::uint32_t first_link_ = UINT32_MAX;
  Buffer<Run> runs_;
  HashIndex table_;
  HashMap<Cover, PackedCover> large_covers_;
  std::vector<Datum> data_;
  memory::Charge charge_for_data_;
  HashIndex data_nodes_;
  std::vector<std::vector<std::string>> hints_;
  std::map<std::vector<std::string>, Hint> hint_ids_;
};

} // namespace codb
