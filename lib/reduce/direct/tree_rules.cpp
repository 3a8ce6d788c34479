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

/// `x y. m[x, y]`.
bool is_whole_closure(const Tree& binder) {
  const Tree& hole = *binder.parts()[0];
  std::uint32_t index = binder.head.binds();
  return hole.head.kind() == Head::Kind::free && hole.arity == index &&
         std::ranges::all_of(hole.parts(), [&](const Tree* part) {
           return part->head == Head(Head::Kind::bound, --index);
         });
}

/// What there is in a left side, beyond what a plain rule has.
struct Demands {
  bool repeats = false;
  bool looks_under_binder = false;
  std::vector<bool> is_seen{}; ///< by metavariable

  void add(const Tree& pattern) {
    if (pattern.head.kind() == Head::Kind::binder && !is_whole_closure(pattern))
      looks_under_binder = true;
    if (pattern.head.kind() != Head::Kind::free) {
      for (const Tree* part : pattern.parts()) add(*part);
    } else if (is_seen[pattern.head.number()]) {
      repeats = true;
      looks_under_binder = looks_under_binder || pattern.arity > 0;
    } else {
      is_seen[pattern.head.number()] = true;
    }
  }
};

} // namespace

TreeRules::TreeRules(std::span<const Rule> rules, TreeArena& arena)
    : arena_(arena), sides_(fuel_to_load(rules)) {
  for (const Rule& rule : rules) {
    const std::span<Tree* const> sides = sides_.load(rule.sides);
    survey(*sides[0], 0, 0);
    const std::uint32_t label = sides[0]->head.number();
    by_head_.resize(std::max<std::size_t>(by_head_.size(), label + 1));
    Demands demands{.is_seen = std::vector<bool>(rule.metavariables.size())};
    demands.add(*sides[0]);
    const bool is_plain = !demands.repeats && !demands.looks_under_binder;
    by_head_[label].push_back({&rule, sides[0], sides[1], is_plain});
    are_all_plain_ = are_all_plain_ && is_plain;
    look_under_binders_ = look_under_binders_ || demands.looks_under_binder;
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
    if (candidate.is_plain) {
      if (!matches_plainly(*candidate.left, tree)) continue;
    } else {
      matches_.clear();
      if (!has_shape(*candidate.left, tree, 0)) continue;
      if (!take_images()) {
        attempt.is_near = true;
        continue;
      }
    }
    if (Tree* const contractum = contractum_by(candidate)) return {contractum};
  }
  return attempt;
}

/// Null if a condition fails.
inline Tree* TreeRules::contractum_by(const TreeRule& matched) {
  const Rule& rule = *matched.rule;
  const bool applies = (rule.conditions.empty() && rule.computed.empty()) || calculate(rule);
  return applies ? instance_of(*matched.right, 0) : nullptr;
}

inline bool TreeRules::have_same_head(const Tree& pattern, const Tree& tree) const {
  if (pattern.head.kind() != Head::Kind::datum) return pattern.head == tree.head;
  return tree.head.kind() == Head::Kind::datum && sides_.datum_of(pattern) == arena_.datum_of(tree);
}

/// For two trees with the same head, as in the next function. It takes the images as it goes.
bool TreeRules::matches_plainly(const Tree& pattern, const Tree& tree) {
  if (pattern.arity != tree.arity) return false;
  for (std::size_t at = 0; at < pattern.arity; ++at) {
    const Tree& wanted = *pattern.parts()[at];
    Tree* found = tree.parts()[at];
    // The body of a closure may have been evaluated for a result, with its variables unknown.
    if (found->value != nullptr && pattern.head.binds() == 0) found = found->value;
    if (wanted.head.kind() == Head::Kind::free)
      images_[wanted.head.number()] = {found, &wanted, pattern.head.binds()};
    else if (!have_same_head(wanted, *found) || !matches_plainly(wanted, *found)) return false;
  }
  return true;
}

bool TreeRules::has_shape(const Tree& pattern, Tree& tree, std::uint32_t depth) {
  if (pattern.arity != tree.arity) return false;
  depth += pattern.head.binds();
  for (std::size_t at = 0; at < pattern.arity; ++at) {
    const Tree& wanted = *pattern.parts()[at];
    Tree& found = *tree.parts()[at];
    if (wanted.head.kind() == Head::Kind::free) push_quickly(matches_, {&found, &wanted, depth});
    else if (!have_same_head(wanted, found) || !has_shape(wanted, found, depth)) return false;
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
  const auto compute = [&](std::span<const Computed> data) {
    for (const Computed& computed : data) {
      images_[number_of(computed.metavariable)] = {
          arena_.add_datum(calculator_.value_of(rule, computed, lookup)), nullptr, 0};
    }
  };
  for (const Condition& condition : rule.conditions) {
    if (condition.first_term) TreeArena::give_up();
    compute(condition.computed);
    if (!condition.names_datum() && !calculator_.holds(rule, condition, lookup)) return false;
  }
  compute(rule.computed);
  return true;
}

// Evaluating lazily.

Tree* TreeRules::normalise_lazily(Tree& tree, std::uint32_t level) {
  if (level == 0) matches_.clear(); // of a term that was given up
  if (tree.is_normal) return &tree;
  Tree& value = evaluate(tree, level);
  if (value.is_normal) return &value;
  const std::span<Tree*> parts = arena_.new_parts(value.arity);
  for (std::size_t at = 0; at < parts.size(); ++at)
    parts[at] = normalise_lazily(*value.parts()[at], level + 1);
  const bool is_unchanged = std::ranges::equal(parts, value.parts());
  Tree* const result = is_unchanged ? &value : arena_.branch(value.head, parts);
  result->is_normal = true;
  return result;
}

inline Tree& TreeRules::evaluate(Tree& tree, std::uint32_t level) {
  if (level > Tree::highest) TreeArena::give_up();
  Tree* reduct = &tree;
  while (reduct->value == nullptr && has_rules(reduct->head)) {
    Tree* const contractum = try_rules_lazily(*reduct, level);
    if (contractum == nullptr) reduct->value = reduct;
    else reduct = contractum;
  }
  tree.value = reduct->value != nullptr ? reduct->value : reduct;
  return *tree.value;
}

Tree* TreeRules::try_rules_lazily(Tree& tree, std::uint32_t level) {
  const std::vector<TreeRule>& candidates = by_head_[tree.head.number()];
  arena_.spend(1 + candidates.size() / 2);
  for (const TreeRule& candidate : candidates) {
    if (!evaluates_to_match(*candidate.left, tree, level)) continue;
    if (!candidate.is_plain) {
      const std::size_t first_match = matches_.size();
      add_matches(*candidate.left, tree);
      const bool do_agree = have_equal_repeats(first_match, level);
      matches_.resize(first_match);
      if (!do_agree) continue;
    }
    // To evaluate an argument overwrites the images, so they are taken afterwards.
    if (!matches_plainly(*candidate.left, tree)) continue;
    if (Tree* const contractum = contractum_by(candidate)) return contractum;
  }
  return nullptr;
}

/// Those of the metavariables without arguments, once `tree` has been evaluated to match.
void TreeRules::add_matches(const Tree& pattern, const Tree& tree) {
  for (std::size_t at = 0; at < pattern.arity; ++at) {
    const Tree& wanted = *pattern.parts()[at];
    Tree* const found = tree.parts()[at];
    if (wanted.head.kind() == Head::Kind::free) push_quickly(matches_, {found, &wanted, 0});
    else if (wanted.head.kind() == Head::Kind::constructor) add_matches(wanted, *found->value);
  }
}

/// They are compared by their normal forms. The matches of any rule on the way go above these.
bool TreeRules::have_equal_repeats(std::size_t first_match, std::uint32_t level) {
  for (std::size_t later = first_match; later < matches_.size(); ++later) {
    for (std::size_t earlier = first_match; earlier < later; ++earlier) {
      if (matches_[earlier].hole->head != matches_[later].hole->head) continue;
      const Tree* const one = normalise_lazily(*matches_[earlier].body, level + 1);
      const Tree* const other = normalise_lazily(*matches_[later].body, level + 1);
      arena_.spend(one->size / 4);
      if (!are_equal(*one, *other)) return false;
    }
  }
  return true;
}

/// For two trees with the same head. It stops at the first argument that does not match.
bool TreeRules::evaluates_to_match(const Tree& pattern, const Tree& tree, std::uint32_t level) {
  if (pattern.arity != tree.arity) return false;
  for (std::size_t at = 0; at < pattern.arity; ++at) {
    const Tree& wanted = *pattern.parts()[at];
    if (wanted.head.kind() == Head::Kind::free || wanted.head.kind() == Head::Kind::binder)
      continue;
    const Tree& found = evaluate(*tree.parts()[at], level + 1);
    if (!have_same_head(wanted, found) || !evaluates_to_match(wanted, found, level + 1))
      return false;
  }
  return true;
}

// Substituting.

Tree* TreeRules::new_instance_of(const Tree& side, std::uint32_t depth) {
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
  arena_.spend(copying_fuel_);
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
