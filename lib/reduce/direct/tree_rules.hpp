#pragma once

#include "reduce/arithmetic.hpp"
#include "reduce/direct/trees.hpp"

namespace codb::direct {

/// Rewrite rules that are tried at the root of a tree. Of those that match and whose conditions
/// hold, the first wins, as in the stepper's `Rules`.
class TreeRules {
public:
  /// It gives up if a rule is of more than second order. `rules` must outlive it, and the terms are
  /// in `arena`.
  TreeRules(std::span<const Rule> rules, TreeArena& arena);

  struct Attempt {
    Tree* contractum = nullptr;
    /// Some rule failed only on an occurrence or on a repeated metavariable, so a step at any depth
    /// below may make it match.
    bool is_near = false;
  };
  /// It gives up at a condition that compares terms, and throws Failure at an error in arithmetic.
  [[nodiscard]] Attempt try_at(Tree& tree) {
    return has_rules(tree.head) ? try_rules(tree) : Attempt{};
  }

  /// A rule is *plain* if its left side repeats no metavariable and looks under no binder.
  [[nodiscard]] bool are_all_plain() const { return are_all_plain_; }
  /// To repeat a metavariable that takes arguments counts as that too.
  [[nodiscard]] bool look_under_binders() const { return look_under_binders_; }
  /// The normal form, in the order of compiled rules: each rule in turn evaluates the arguments
  /// from left to right, as far as it needs. No rule may look under a binder. `level` counts the
  /// calls that wait for this one.
  [[nodiscard]] Tree* normalise_lazily(Tree& tree, std::uint32_t level);

  /// What a substitution pays for each node that it copies, beyond the cost of the new one.
  void set_copying_fuel(std::size_t fuel) { copying_fuel_ = fuel; }

  /// How far below its root any left side asks for this head.
  [[nodiscard]] std::uint32_t reach_for(Head head) const {
    if (head.kind() == Head::Kind::bound) return reach_for_variables_;
    const bool is_asked_for =
        head.kind() == Head::Kind::constructor && head.number() < reach_by_label_.size();
    return is_asked_for ? reach_by_label_[head.number()] : 0;
  }

private:
  static constexpr std::uint32_t most_bound_in_pattern = 8;

  struct TreeRule {
    const Rule* rule;
    const Tree* left;
    const Tree* right;
    bool is_plain;
  };

  /// What a metavariable has matched.
  struct Image {
    Tree* body;
    const Tree* hole;    ///< the metavariable with its arguments, in the left side
    std::uint32_t depth; ///< how many variables the left side binds there
  };

  /// It replaces the innermost `count` variables by `images`, and puts the others under
  /// `new_binders` instead.
  struct Replacement {
    std::uint32_t count;
    std::uint32_t new_binders;
    std::uint64_t affected; ///< a bit for each index that does not stay as it is
    Tree* const* images;
  };

  void survey(const Tree& pattern, std::uint32_t level, std::uint32_t depth);
  [[nodiscard]] bool has_rules(Head head) const {
    return head.kind() == Head::Kind::constructor && head.number() < by_head_.size() &&
           !by_head_[head.number()].empty();
  }
  [[nodiscard]] Attempt try_rules(Tree& tree);
  /// Rewrites at the root until no rule applies there.
  [[nodiscard]] Tree& evaluate(Tree& tree, std::uint32_t level);
  [[nodiscard]] bool have_equal_repeats(std::size_t first_match, std::uint32_t level);
  [[nodiscard]] Tree* try_rules_lazily(Tree& tree, std::uint32_t level);
  [[nodiscard]] Tree* contractum_by(const TreeRule& matched);
  [[nodiscard]] bool have_same_head(const Tree& pattern, const Tree& tree) const;
  [[nodiscard]] bool matches_plainly(const Tree& pattern, const Tree& tree);
  void add_matches(const Tree& pattern, const Tree& tree);
  [[nodiscard]] bool evaluates_to_match(const Tree& pattern, const Tree& tree, std::uint32_t level);
  [[nodiscard]] bool has_shape(const Tree& pattern, Tree& tree, std::uint32_t depth);
  [[nodiscard]] bool take_images();
  [[nodiscard]] bool are_equal(const Tree& one, const Tree& other) const;
  [[nodiscard]] bool calculate(const Rule& rule);

  /// `depth` counts the variables that the side binds above this part.
  [[nodiscard]] Tree* instance_of(const Tree& side, std::uint32_t depth) {
    const bool is_bare = side.head.kind() == Head::Kind::free && side.arity == 0;
    if (is_bare && images_[side.head.number()].depth == depth)
      return images_[side.head.number()].body;
    return new_instance_of(side, depth);
  }
  [[nodiscard]] Tree* new_instance_of(const Tree& side, std::uint32_t depth);
  [[nodiscard]] Tree* applied(const Image& image, std::span<Tree* const> arguments,
                              std::uint32_t depth);
  [[nodiscard]] Tree* as_body(const Image& image);
  [[nodiscard]] Tree* replaced(Tree& tree, const Replacement& replacement, std::uint32_t depth) {
    const bool is_affected =
        depth < Tree::most_bound && (tree.support >> depth & replacement.affected) != 0;
    return is_affected ? with_replacement(tree, replacement, depth) : &tree;
  }
  [[nodiscard]] Tree* with_replacement(const Tree& tree, const Replacement& replacement,
                                       std::uint32_t depth);

  TreeArena& arena_;
  TreeArena sides_;
  std::vector<std::vector<TreeRule>> by_head_;
  std::vector<std::uint32_t> reach_by_label_;
  std::uint32_t reach_for_variables_ = 0;
  std::size_t copying_fuel_ = 0;
  bool are_all_plain_ = true;
  bool look_under_binders_ = false;
  Calculator calculator_;
  std::vector<Image> matches_; ///< one for each hole of the present left side
  std::vector<Image> images_;  ///< by metavariable
};

} // namespace codb::direct
