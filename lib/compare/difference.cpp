#include "compare/difference.hpp"

#include "base/budget.hpp"
#include "base/fresh_name.hpp"
#include "base/text.hpp"
#include "term/graph.hpp"
#include "term/substitution.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace codb {
namespace {

class ScopeIndex {
public:
  explicit ScopeIndex(const Scope& scope) : scope_(scope) {
    for (Width level = 0; level < scope.size(); ++level) levels_.emplace(scope[level].name, level);
  }

  [[nodiscard]] std::optional<Level> find(const Variable& variable) const {
    for (auto [at, end] = levels_.equal_range(variable.name); at != end; ++at) {
      if (scope_[at->second].kind == variable.kind) return Level{at->second};
    }
    return std::nullopt;
  }

private:
  const Scope& scope_;
  std::unordered_multimap<std::string_view, Width> levels_;
};

std::string step_text(const Syntax& syntax, const PathStep& step) {
  std::string text =
      join(step.label == Label::spine ? "spine" : syntax.constructor(step.label).name, '[',
           step.argument + 1, ']');
  if (step.label == Label::lam) text = "body";
  if (step.label == Label::app) text = step.argument == 0 ? "function" : "argument";
  return step.times == 1 ? text : join(text, '*', step.times);
}

void add_binder_names(const Store& store, const ArgumentPair& arguments,
                      std::vector<std::string>& names) {
  const auto& [left, right] = arguments;
  const Hint hint = left.hint == Hint::none ? right.hint : left.hint;
  for (Width at = 0; at < left.binds(); ++at) {
    const bool has_name = hint != Hint::none && !is_number(store.names(hint)[at]);
    names.push_back(has_name ? store.names(hint)[at] : "");
  }
}

} // namespace

void extend_path(std::vector<PathStep>& path, PathStep step) {
  if (!path.empty() && path.back().label == step.label && path.back().argument == step.argument)
    path.back().times += step.times;
  else if (step.times > 0) path.push_back(step);
}

Difference first_difference(Store& store, Term left, Term right) {
  const bool has_hints = store.has_hint(left.node) || store.has_hint(right.node);
  HintEraser hints(store);
  const auto bare_body = [&](const Argument& argument) {
    return Term{hints.erase(argument.body.node), argument.body.thinning};
  };
  const auto differ = [&](const ArgumentPair& arguments) {
    return bare_body(arguments.left) != bare_body(arguments.right);
  };
  std::vector<PathStep> path;
  std::vector<std::string> binder_names;
  Buffer<ArgumentPair> pairs;
  for (Pulse pulse; pair_arguments(store, left, right, pairs); pulse.beat()) {
    const ArgumentPair* first = std::ranges::find_if(pairs, differ);
    if (has_hints) add_binder_names(store, *first, binder_names);
    extend_path(path,
                {store.label(left.node), static_cast<std::uint32_t>(first - pairs.begin()), 1});
    left = first->left.body;
    right = first->right.body;
  }
  return {std::move(path), left, right, std::move(binder_names)};
}

std::pair<Scope, Difference> with_binders_named(Difference difference, const Scope& free) {
  const auto [support, cover] = coproduct(difference.left.thinning, difference.right.thinning);
  Scope scope;
  std::unordered_set<std::string> taken;
  const auto is_taken = [&](const std::string& name) { return taken.contains(name); };
  support.for_each_kept([&](Level level) {
    if (number_of(level) < free.size()) {
      scope.push_back(free[number_of(level)]);
      taken.insert(scope.back().name);
      return;
    }
    const std::size_t depth = number_of(level) - free.size();
    std::string wish = depth < difference.binder_names.size() ? difference.binder_names[depth] : "";
    if (wish.empty()) wish = nth_name(depth % lower_case_letters.size());
    scope.push_back({primed_or_numbered(std::move(wish), depth, is_taken), {}});
    taken.insert(scope.back().name);
  });
  difference.left.thinning = cover.left;
  difference.right.thinning = cover.right;
  return {std::move(scope), std::move(difference)};
}

std::string path_text(const Syntax& syntax, const std::vector<PathStep>& path) {
  constexpr std::size_t steps_at_each_end = 6;
  std::string text = "root";
  for (std::size_t at = 0; at < path.size(); ++at) {
    if (at == steps_at_each_end && path.size() > 3 * steps_at_each_end) {
      text += join(".(", path.size() - 2 * steps_at_each_end, " more)");
      at = path.size() - steps_at_each_end;
    }
    text += '.' + step_text(syntax, path[at]);
  }
  return text;
}

Scope joint_scope(const Scope& left, const Scope& right) {
  const ScopeIndex index(left);
  Scope joint = left;
  for (const Variable& variable : right) {
    if (!index.find(variable)) joint.push_back(variable);
  }
  // Undeclared scopes are sorted. Keeping that order lets both terms move by weakening alone.
  if (std::ranges::is_sorted(left, {}, &Variable::name)) {
    std::ranges::stable_sort(joint, {}, &Variable::name);
  }
  return joint;
}

Term move_to_scope(Store& store, Term term, const Scope& own, const Scope& joint) {
  const ScopeIndex index(joint);
  const auto width = static_cast<Width>(joint.size());
  std::vector<Level> targets;
  term.thinning.for_each_kept(
      [&](Level level) { targets.push_back(index.find(own[number_of(level)]).value()); });
  std::string digits(width, '0');
  for (const Level level : targets) digits[number_of(level)] = '1';
  const Term in_order{term.node, Thinning::parse(digits)};
  if (std::ranges::is_sorted(targets)) return in_order;

  std::vector<Term> renamed;
  for (const Level level : targets) renamed.push_back(variable(level, width));
  return Substituter(store).substitute(in_order, in_order.thinning, renamed);
}

} // namespace codb
