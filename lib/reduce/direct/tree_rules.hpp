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
    const bool has_rules = tree.head.kind() == Head::Kind::constructor &&
                           tree.head.number() < by_head_.size() &&
                           !by_head_[tree.head.number()].empty();
    return has_rules ? try_rules(tree) : Attempt{};
  }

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
  [[nodiscard]] Attempt try_rules(Tree& tree);
  [[nodiscard]] bool has_shape(const Tree& pattern, Tree& tree, std::uint32_t depth);
  [[nodiscard]] bool take_images();
  [[nodiscard]] bool are_equal(const Tree& one, const Tree& other) const;
  [[nodiscard]] bool calculate(const Rule& rule);

  [[nodiscard]] Tree* instance_of(const Tree& side, std::uint32_t depth);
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
  Calculator calculator_;
  std::vector<Image> matches_; ///< one for each hole of the present left side
  std::vector<Image> images_;  ///< by metavariable
};

} // namespace codb::direct
