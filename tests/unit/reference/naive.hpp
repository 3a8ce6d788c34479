#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

// The reference for the property tests: named trees, renaming and recursion, as in a textbook.
// It uses nothing of lib/, and meets it only as text.
namespace naive {

struct Tree;
using Names = std::vector<std::string>;

/// A variable, constructor or datum with its arguments. As an argument it may bind `binders`.
struct Tree {
  std::string head;
  bool is_variable = false;
  std::vector<Tree> arguments;
  Names binders;
};

[[nodiscard]] Tree var(std::string name);
[[nodiscard]] Tree app(Tree function, Tree argument);
[[nodiscard]] Tree lam(std::string name, Tree body);

[[nodiscard]] std::size_t size(const Tree& tree);
[[nodiscard]] bool is_free_in(const std::string& name, const Tree& tree);
[[nodiscard]] bool alpha_equal(const Tree& left, const Tree& right);

/// As a described syntax writes it, and in the lambda calculus's own notation.
[[nodiscard]] std::string text(const Tree& tree);
[[nodiscard]] std::string lambda_text(const Tree& tree);

/// Simultaneous and hereditary. Every binder is renamed, so nothing can be captured.
using Substitution = std::map<std::string, Tree>;
[[nodiscard]] Tree substitute(const Tree& tree, const Substitution& images);

/// Each gives the tree after one step, if it can take one.
[[nodiscard]] std::optional<Tree> beta(const Tree& tree);
[[nodiscard]] std::optional<Tree> eta(const Tree& tree);

/// May say whether a part of a pattern fits a part of a term, in place of matching.
using Judge = std::function<std::optional<bool>(const Tree&, const Tree&)>;
/// The tree's binders must have distinct names. The pattern's bound variables have been given the
/// tree's names, which are `locals`.
[[nodiscard]] bool match(const Tree& pattern, const Tree& tree, Names locals, Substitution& images,
                         const Judge& judge = {});

struct Rule {
  Tree left;
  Tree right;
};
/// By the first rule that matches at the root.
[[nodiscard]] std::optional<Tree> rewrite(const std::vector<Rule>& rules, const Tree& tree);

/// One step of `normal`, `applicative`, `head`, `name` or `value`.
template <class Contraction>
std::optional<Tree> step(const std::string& strategy, const Tree& tree,
                         const Contraction& contract) {
  const bool is_outermost = strategy != "applicative" && strategy != "value";
  const bool is_weak = strategy == "name" || strategy == "value";
  const bool stays_left = strategy == "name" || strategy == "head";
  if (is_outermost) {
    if (auto result = contract(tree)) return result;
  }
  for (std::size_t at = 0; at < tree.arguments.size(); ++at) {
    if (stays_left && (at > 0 || tree.is_variable)) break;
    if (is_weak && !tree.arguments[at].binders.empty()) continue;
    Tree body = tree.arguments[at];
    const Names binders = std::move(body.binders);
    body.binders.clear();
    if (auto inner = step(strategy, body, contract)) {
      Tree result = tree;
      result.arguments[at] = std::move(*inner);
      result.arguments[at].binders = binders;
      return result;
    }
  }
  return is_outermost ? std::nullopt : contract(tree);
}

} // namespace naive
