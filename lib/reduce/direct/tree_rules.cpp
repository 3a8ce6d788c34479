#include "reduce/direct/tree_rules.hpp"

#include "base/push.hpp"

namespace codb::direct {
namespace {

std::size_t fuel_to_load(std::span<const Rule> rules) {
  std::size_t fuel = 0;
  for (const Rule& rule : rules) fuel += 2 * rule.sides.steps.size();
  return fuel;
}

std::uint64_t indices_below(std::uint32_t count) { return (std::uint64_t{1} << count) - 1; }

} // namespace

TreeRules::TreeRules(std::span<const Rule> rules, TreeArena& arena)
    : arena_(arena), sides_(fuel_to_load(rules)) {
  for (const Rule& rule : rules) {
    const std::span<Tree* const> sides = sides_.load(rule.sides);
    survey(*sides[0], 0, 0);
    const std::uint32_t label = sides[0]->head.number();
    by_head_.resize(std::max<std::size_t>(by_head_.size(), label + 1));
    by_head_[label].push_back({&rule, sides[0], sides[1]});
    images_.resize(std::max(images_.size(), rule.metavariables.size()));
  }
}

/// Notes the reach of a left side. `level` counts the nodes above, and `depth` the variables.
void TreeRules::survey(const Tree& pattern, std::uint32_t level, std::uint32_t depth) {
  const std::uint32_t number = pattern.head.number();
  if (pattern.head.kind() == Head::Kind::free) {
    const auto is_variable = [](const Tree* part) {
      return part->head.kind() == Head::Kind::bound;
    };
    if (depth > most_bound_in_pattern || !std::ranges::all_of(pattern.parts(), is_variable))
      TreeArena::give_up();
    return;
  }
  if (pattern.head.kind() == Head::Kind::bound)
    reach_for_variables_ = std::max(reach_for_variables_, level);
  if (pattern.head.kind() == Head::Kind::constructor) {
    reach_by_label_.resize(std::max<std::size_t>(reach_by_label_.size(), number + 1));
    reach_by_label_[number] = std::max(reach_by_label_[number], level);
  }
  for (const Tree* part : pattern.parts()) survey(*part, level + 1, depth + pattern.head.binds());
}

// Matching.

TreeRules::Attempt TreeRules::try_rules(Tree& tree) {
  Attempt attempt;
  const std::vector<TreeRule>& candidates = by_head_[tree.head.number()];
  arena_.spend(candidates.size() / 2);
  for (const TreeRule& candidate : candidates) {
    matches_.clear();
    if (!has_shape(*candidate.left, tree, 0)) continue;
    const Rule& rule = *candidate.rule;
    if (!take_images()) attempt.is_near = true;
    else if ((rule.conditions.empty() && rule.computed.empty()) || calculate(rule))
      return {instance_of(*candidate.right, 0)};
  }
  return attempt;
}

/// For two trees with the same head.
bool TreeRules::has_shape(const Tree& pattern, Tree& tree, std::uint32_t depth) {
  if (pattern.arity != tree.arity) return false;
  depth += pattern.head.binds();
  for (std::size_t at = 0; at < pattern.arity; ++at) {
    const Tree& wanted = *pattern.parts()[at];
    Tree& found = *tree.parts()[at];
    if (wanted.head.kind() == Head::Kind::free) {
      push_quickly(matches_, {&found, &wanted, depth});
    } else if (wanted.head.kind() == Head::Kind::datum) {
      if (found.head.kind() != Head::Kind::datum ||
          sides_.datum_of(wanted) != arena_.datum_of(found))
        return false;
    } else if (wanted.head != found.head || !has_shape(wanted, found, depth)) {
      return false;
    }
  }
  return true;
}

/// False if a metavariable lacks a variable that it needs, or has matched two different terms.
bool TreeRules::take_images() {
  for (const Image& match : matches_) images_[match.hole->head.number()].body = nullptr;
  for (const Image& match : matches_) {
    if ((match.body->support & indices_below(match.depth) & ~match.hole->support) != 0)
      return false;
    Image& image = images_[match.hole->head.number()];
    if (image.body == nullptr) {
      image = match;
      continue;
    }
    if (image.body->size != match.body->size) return false;
    arena_.spend(match.body->size / 4);
    if (!are_equal(*as_body(image), *as_body(match))) return false;
  }
  return true;
}

bool TreeRules::are_equal(const Tree& one, const Tree& other) const {
  if (&one == &other) return true;
  if (one.head.kind() == Head::Kind::datum && other.head.kind() == Head::Kind::datum)
    return arena_.datum_of(one) == arena_.datum_of(other);
  return one.head == other.head &&
         std::ranges::equal(one.parts(), other.parts(), [&](const Tree* left, const Tree* right) {
           return are_equal(*left, *right);
         });
}

/// Whether the conditions hold. If so, it gives the computed metavariables their images.
bool TreeRules::calculate(const Rule& rule) {
  const Calculator::Lookup lookup = [this](Level level) {
    const Tree& image = *images_[number_of(level)].body;
    if (image.head.kind() != Head::Kind::datum) TreeArena::give_up();
    return arena_.datum_of(image);
  };
  for (const Condition& condition : rule.conditions) {
    if (condition.first_term) TreeArena::give_up();
    if (!calculator_.holds(rule, condition, lookup)) return false;
  }
  for (const Computed& computed : rule.computed) {
    images_[number_of(computed.metavariable)] = {
        arena_.add_datum(calculator_.value_of(rule, computed, lookup)), nullptr, 0};
  }
  return true;
}

// Substituting.

/// `depth` counts the variables that the side binds above this part.
Tree* TreeRules::instance_of(const Tree& side, std::uint32_t depth) {
  if (side.head.kind() == Head::Kind::bound) return arena_.variable(side.head.number());
  if (side.head.kind() == Head::Kind::datum) return arena_.add_datum(sides_.datum_of(side));
  const std::span<Tree*> parts = arena_.new_parts(side.arity);
  for (std::size_t at = 0; at < parts.size(); ++at)
    parts[at] = instance_of(*side.parts()[at], depth + side.head.binds());
  if (side.head.kind() != Head::Kind::free) return arena_.branch(side.head, parts);
  return applied(images_[side.head.number()], parts, depth);
}

/// The image with `arguments` for its parameters, in a place that is under `depth` new variables.
Tree* TreeRules::applied(const Image& image, std::span<Tree* const> arguments,
                         std::uint32_t depth) {
  std::array<Tree*, most_bound_in_pattern> by_index{};
  std::uint64_t affected = depth == image.depth ? 0 : ~indices_below(image.depth);
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const Head parameter = image.hole->parts()[at]->head;
    by_index[parameter.number()] = arguments[at];
    if (arguments[at]->head != parameter) affected |= std::uint64_t{1} << parameter.number();
  }
  return replaced(*image.body, {image.depth, depth, affected, by_index.data()}, 0);
}

/// The image under just its own parameters, in their order, so that two can be compared.
Tree* TreeRules::as_body(const Image& image) {
  const std::uint32_t count = image.hole->arity;
  std::array<Tree*, most_bound_in_pattern> parameters{};
  for (std::uint32_t at = 0; at < count; ++at) parameters.at(at) = arena_.variable(count - 1 - at);
  return applied(image, {parameters.data(), count}, count);
}

/// `depth` counts the variables that are bound between the root of the replacement and `tree`.
Tree* TreeRules::with_replacement(const Tree& tree, const Replacement& replacement,
                                  std::uint32_t depth) {
  if (tree.head.kind() == Head::Kind::bound) {
    const std::uint32_t index = tree.head.number() - depth;
    if (index >= replacement.count)
      return arena_.variable(tree.head.number() - replacement.count + replacement.new_binders);
    return replaced(*replacement.images[index], {0, depth, depth == 0 ? 0 : UINT64_MAX, nullptr},
                    0);
  }
  const std::span<Tree*> parts = arena_.new_parts(tree.arity);
  for (std::size_t at = 0; at < parts.size(); ++at)
    parts[at] = replaced(*tree.parts()[at], replacement, depth + tree.head.binds());
  Tree* const result = arena_.branch(tree.head, parts);
  // To move a term under binders, or out of them, makes no redex.
  result->is_normal =
      tree.is_normal && (tree.support >> depth & indices_below(replacement.count)) == 0;
  return result;
}

} // namespace codb::direct
