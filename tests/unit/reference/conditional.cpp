#include "tests/unit/reference/conditional.hpp"

#include <algorithm>

namespace naive {
namespace {

struct OutOfFuel {};

class ConditionalRewriter {
public:
  ConditionalRewriter(const std::vector<ConditionalRule>& rules, const std::string& strategy)
      : rules_(rules), in_conditions_(strategy == "applicative" ? strategy : "normal") {}

  Tree run(const std::string& strategy, Tree tree) {
    while (size(tree) <= 100) {
      auto next = step(strategy, tree, [this](const Tree& part) { return contract(part); });
      if (!next) return tree;
      tree = std::move(*next);
    }
    throw OutOfFuel{};
  }

private:
  std::optional<Tree> contract(const Tree& tree) {
    for (const ConditionalRule& rule : rules_) {
      if (rule.left.head != tree.head) continue;
      if (--fuel_ < 0) throw OutOfFuel{};
      Substitution images;
      const auto is_met = [&](const Condition& condition) { return holds(condition, images); };
      if (match(rule.left, substitute(tree, {}), {}, images) &&
          std::ranges::all_of(rule.conditions, is_met)) {
        return substitute(rule.right, images);
      }
    }
    return std::nullopt;
  }

  bool holds(const Condition& condition, Substitution& images) {
    const Tree subject = substitute(run(in_conditions_, substitute(condition.subject, images)), {});
    if (condition.relation == "<")
      return std::stoi(subject.head) < std::stoi(condition.pattern.head);
    if (condition.relation == "+") {
      images[condition.pattern.head] = {std::to_string(std::stoi(subject.head) + 1), false, {}, {}};
      return true;
    }
    Substitution extended = images;
    const auto compare_known = [&](const Tree& part, const Tree& found) -> std::optional<bool> {
      const auto is_in_part = [&](const std::string& name) { return is_free_in(name, part); };
      if (std::ranges::any_of(condition.fresh, is_in_part)) return std::nullopt;
      return alpha_equal(run(in_conditions_, substitute(part, images)), found);
    };
    const bool matches = match(condition.pattern, subject, {}, extended, compare_known);
    if (condition.relation == "!=") return !matches;
    images = std::move(extended);
    return matches;
  }

  const std::vector<ConditionalRule>& rules_;
  std::string in_conditions_;
  int fuel_ = 200;
};

} // namespace

std::string text(const ConditionalRule& rule) {
  std::string shown = text(rule.left) + " ~> " + text(rule.right);
  for (const Condition& condition : rule.conditions) {
    const bool adds = condition.relation == "+";
    std::string left = text(condition.subject) + (adds ? " + 1" : "");
    std::string right = text(condition.pattern);
    if (condition.is_pattern_first) std::swap(left, right);
    shown += &condition == &rule.conditions.front() ? " if " : " and ";
    shown.append(left)
        .append(" ")
        .append(adds ? "==" : condition.relation)
        .append(" ")
        .append(right);
  }
  return shown;
}

std::optional<Tree> reduce(const std::vector<ConditionalRule>& rules, const std::string& strategy,
                           const Tree& tree) {
  try {
    return ConditionalRewriter(rules, strategy).run(strategy, tree);
  } catch (const OutOfFuel&) {
    return std::nullopt;
  }
}

} // namespace naive
