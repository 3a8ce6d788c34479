#include "tests/unit/reference/naive.hpp"

#include <algorithm>

namespace naive {
namespace {

std::string fresh_name() {
  static unsigned count = 0;
  return "n" + std::to_string(++count);
}

bool has(const Names& names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

Tree body_of(Tree argument) {
  argument.binders.clear();
  return argument;
}

/// With each bound variable replaced by the depth of its binder.
std::string nameless(const Tree& tree, Names bound) {
  bound.insert(bound.end(), tree.binders.begin(), tree.binders.end());
  const auto binder = std::find(bound.rbegin(), bound.rend(), tree.head);
  const bool is_bound = tree.is_variable && binder != bound.rend();
  std::string shown = std::to_string(tree.binders.size()) + "(" +
                      (is_bound ? "#" + std::to_string(bound.rend() - binder) : tree.head);
  for (const Tree& argument : tree.arguments) shown += " " + nameless(argument, bound);
  return shown + ")";
}

std::string binders_text(const Tree& tree) {
  std::string shown;
  for (const std::string& name : tree.binders) shown += (shown.empty() ? "" : " ") + name;
  return shown.empty() ? "" : shown + ". ";
}

std::string with_arguments(const Tree& tree, std::string (*show)(const Tree&)) {
  std::string shown;
  for (const Tree& argument : tree.arguments) shown += (shown.empty() ? "" : ", ") + show(argument);
  if (shown.empty()) return tree.head;
  return tree.head + (tree.is_variable ? "[" + shown + "]" : "(" + shown + ")");
}

} // namespace

Tree var(std::string name) { return {std::move(name), true, {}, {}}; }

Tree app(Tree function, Tree argument) {
  return {"app", false, {std::move(function), std::move(argument)}, {}};
}

Tree lam(std::string name, Tree body) {
  body.binders = {std::move(name)};
  return {"lam", false, {std::move(body)}, {}};
}

std::size_t size(const Tree& tree) {
  std::size_t total = 1;
  for (const Tree& argument : tree.arguments) total += size(argument);
  return total;
}

bool is_free_in(const std::string& name, const Tree& tree) {
  if (has(tree.binders, name)) return false;
  return (tree.is_variable && tree.head == name) ||
         std::ranges::any_of(tree.arguments,
                             [&](const Tree& part) { return is_free_in(name, part); });
}

bool alpha_equal(const Tree& left, const Tree& right) {
  return nameless(left, {}) == nameless(right, {});
}

std::string text(const Tree& tree) { return binders_text(tree) + with_arguments(tree, text); }

std::string lambda_text(const Tree& tree) {
  if (tree.is_variable) return binders_text(tree) + with_arguments(tree, lambda_text);
  const std::string inside =
      tree.head == "lam" ? "\\" + lambda_text(tree.arguments[0])
                         : lambda_text(tree.arguments[0]) + " " + lambda_text(tree.arguments[1]);
  return binders_text(tree) + "(" + inside + ")";
}

Tree substitute(const Tree& tree, const Substitution& images) {
  if (!tree.binders.empty()) {
    Substitution inner = images;
    Names renamed;
    for (const std::string& name : tree.binders)
      inner[name] = var(renamed.emplace_back(fresh_name()));
    Tree result = substitute(body_of(tree), inner);
    result.binders = renamed;
    return result;
  }
  Tree result{tree.head, tree.is_variable, {}, {}};
  for (const Tree& argument : tree.arguments)
    result.arguments.push_back(substitute(argument, images));
  if (!tree.is_variable || !images.contains(tree.head)) return result;

  const Tree& image = images.at(tree.head);
  if (result.arguments.empty()) return image;
  if (image.binders.empty()) return {image.head, true, result.arguments, {}}; // a renaming
  Substitution spine;
  for (std::size_t at = 0; at < image.binders.size(); ++at)
    spine[image.binders[at]] = result.arguments[at];
  return substitute(body_of(image), spine);
}

std::optional<Tree> beta(const Tree& tree) {
  if (tree.head != "app" || tree.arguments[0].head != "lam") return std::nullopt;
  const Tree& body = tree.arguments[0].arguments[0];
  return substitute(body_of(body), {{body.binders[0], tree.arguments[1]}});
}

std::optional<Tree> eta(const Tree& tree) {
  if (tree.head != "lam" || tree.arguments[0].head != "app") return std::nullopt;
  const Tree& body = tree.arguments[0];
  const std::string& name = body.binders[0];
  if (body.arguments[1].head != name || is_free_in(name, body.arguments[0])) return std::nullopt;
  return body.arguments[0];
}

bool match(const Tree& pattern, const Tree& tree, Names locals, Substitution& images,
           const Judge& judge) {
  if (pattern.binders.size() != tree.binders.size()) return false;
  if (!pattern.binders.empty()) {
    Substitution renaming;
    for (std::size_t at = 0; at < tree.binders.size(); ++at) {
      renaming[pattern.binders[at]] = var(locals.emplace_back(tree.binders[at]));
    }
    return match(substitute(body_of(pattern), renaming), body_of(tree), locals, images, judge);
  }
  if (const std::optional<bool> verdict = judge ? judge(pattern, tree) : std::nullopt)
    return *verdict;
  if (pattern.is_variable && !has(locals, pattern.head)) {
    Tree image = tree;
    for (const Tree& given : pattern.arguments) image.binders.push_back(given.head);
    if (std::ranges::any_of(locals, [&](const auto& name) { return is_free_in(name, image); }))
      return false;
    return alpha_equal(images.try_emplace(pattern.head, image).first->second, image);
  }
  return pattern.head == tree.head &&
         std::ranges::equal(pattern.arguments, tree.arguments,
                            [&](const Tree& one, const Tree& other) {
                              return match(one, other, locals, images, judge);
                            });
}

std::optional<Tree> rewrite(const std::vector<Rule>& rules, const Tree& tree) {
  const Tree apart = substitute(tree, {});
  for (const Rule& rule : rules) {
    Substitution images;
    if (match(rule.left, apart, {}, images)) return substitute(rule.right, images);
  }
  return std::nullopt;
}

} // namespace naive
