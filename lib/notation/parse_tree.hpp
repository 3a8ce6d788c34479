#pragma once

#include "notation/grammar.hpp"

#include <span>

namespace codb::notation {

enum class TreeId : std::uint32_t { none = UINT32_MAX };

/// What the parser makes of a text. Templates may put arguments in any order, and a binder after
/// its scope, so names are resolved only once the whole tree is there. It knows no notation: the
/// arguments are in the constructor's order, and nested repeats are spelt out.
class ParseTree {
public:
  enum class Kind : std::uint8_t {
    // Leaves, which stand for some of the text.
    name,
    number,
    quoted,
    bare,
    index,
    level,
    // Leaves that are not written.
    count,    ///< its value is `tag`
    nameless, ///< all the binders of an argument
    // Branches.
    constructor, ///< its label is `tag`
    abstraction, ///< binders, and then the body
    spine,       ///< the head, and then the arguments
    list,        ///< a list or its first member, and then one more member
    ambiguity,   ///< two readings
  };

  struct Node {
    Kind kind;
    std::uint32_t start = 0; ///< in bytes from the start of the term
    std::uint32_t tag = 0;   ///< for a written leaf, its length
    std::uint32_t first_child = 0;
    std::uint32_t children = 0;
  };

  explicit ParseTree(const Syntax& syntax) : syntax_(syntax) {}
  /// Gives back the memory of a large text.
  void shrink() {
    constexpr std::size_t most_nodes_kept = 4096;
    if (nodes_.size() <= most_nodes_kept) return;
    nodes_ = {};
    children_ = {};
    scratch_ = {};
    wrappers_ = {};
  }
  void clear() {
    nodes_.clear();
    children_.clear();
    scratch_.clear();
    wrappers_.clear();
    has_ambiguity_ = has_spines_ = false;
  }

  [[nodiscard]] const Node& operator[](TreeId id) const {
    return nodes_[static_cast<std::size_t>(id)];
  }
  [[nodiscard]] std::span<const TreeId> children_of(TreeId id) const {
    return {children_.begin() + (*this)[id].first_child, (*this)[id].children};
  }

  TreeId add_leaf(Kind kind, std::uint32_t start, std::uint32_t tag) {
    nodes_.push({kind, start, tag});
    return static_cast<TreeId>(nodes_.size() - 1);
  }
  /// What `production` makes of the trees of its symbols, which start at `start`.
  [[nodiscard]] TreeId reduce(const Production& production, std::span<const TreeId> matched,
                              std::uint32_t start) {
    if (production.action == Production::Action::pass) return matched[production.places[0]];
    if (production.plain_arguments) return build_plain(production, matched, start);
    return build(production, matched, start);
  }
  /// One tree for two readings of a text: the first if they are the same, and else an ambiguity.
  [[nodiscard]] TreeId either(TreeId first, TreeId second, std::uint32_t start);

  /// What is left without the constructors around it that have no text of their own, as with
  /// `val(v) = "$v"`.
  [[nodiscard]] TreeId unwrapped(TreeId id) const;
  [[nodiscard]] bool has_spines() const { return has_spines_; }
  /// The first ambiguity in a tree, if there is one.
  [[nodiscard]] TreeId find_ambiguity(TreeId root) const;
  /// The start of a tree in the prefix form, for a message. `text` is that of the whole term.
  [[nodiscard]] std::string prefix_text(TreeId root, std::string_view text) const;

private:
  [[nodiscard]] TreeId build_plain(const Production& production, std::span<const TreeId> matched,
                                   std::uint32_t start);
  [[nodiscard, gnu::noinline]] TreeId build(const Production& production,
                                            std::span<const TreeId> matched, std::uint32_t start);
  [[nodiscard]] TreeId build_nested(const Notation& notation, std::uint32_t start);
  [[nodiscard]] TreeId build_constructor(const Notation& notation, std::uint32_t start);
  [[nodiscard]] TreeId with_binders(const Notation& notation, std::uint32_t field, TreeId body);
  [[nodiscard]] std::uint32_t value_of_count(const Notation& notation, std::uint32_t count);
  /// Takes as children all that is above `first` on the scratch stack.
  TreeId add_branch(Kind kind, std::uint32_t start, std::uint32_t tag, std::size_t first);
  /// Pushes the members of a list on the scratch stack, and returns how many there are.
  std::uint32_t push_members(TreeId list);
  [[nodiscard]] std::uint32_t length_of(TreeId list);
  [[nodiscard]] bool are_same(TreeId left, TreeId right);

  const Syntax& syntax_;
  Buffer<Node> nodes_;
  Buffer<TreeId> children_;
  Buffer<TreeId> scratch_;
  struct Wrapper {
    TreeId outer;
    TreeId inner;
  };
  Buffer<Wrapper> wrappers_; ///< in the order in which they were made
  Buffer<TreeId> by_piece_;  ///< what each piece of the present notation has matched
  bool has_spines_ = false;
  bool has_ambiguity_ = false; ///< though perhaps only in a reading that came to nothing
};

} // namespace codb::notation
