#include "reduce/direct/rewriter.hpp"

#include "reduce/direct/tree_rules.hpp"

namespace codb {
namespace {

/// A step of the rules costs some fuel, so this is also more than the steps that are ever taken.
constexpr std::size_t most_rewriting_fuel = 1U << 15U;

/// `lazy` has an order of its own, and the other strategies stop early.
bool suits_direct_rewriter(const Reduction& reduction) {
  const Strategy strategy = reduction.strategy;
  return (strategy == Strategy::automatic || strategy == Strategy::normal ||
          strategy == Strategy::applicative) &&
         (reduction.max_steps == 0 || reduction.max_steps >= most_rewriting_fuel);
}

/// Compiled rules take a step much faster, so where they would run next, the fuel is about what it
/// costs to start them.
std::size_t rewriting_fuel(const DeBruijn& program, const Reduction& reduction) {
  const bool has_faster_rival =
      reduction.has_unique_normal_forms || reduction.strategy == Strategy::applicative;
  return has_faster_rival ? std::min(1500 + 24 * program.steps.size(), most_rewriting_fuel)
                          : most_rewriting_fuel;
}

} // namespace

class DirectRewriter::Machine {
public:
  explicit Machine(std::span<const Rule> rules) : rules_(rules, arena_) {}

  Term run(Store& store, const DeBruijn& program, Width free_variables,
           const Reduction& reduction) {
    arena_.restart(rewriting_fuel(program, reduction));
    Tree* tree = arena_.load(program).front();
    if (reduction.strategy == Strategy::applicative) tree = innermost(tree, 0);
    while (!tree->is_normal) tree = outermost(*tree, false, 0).tree;
    return arena_.to_term(store, *tree, free_variables);
  }

private:
  using Tree = direct::Tree;

  struct Outcome {
    Tree* tree;
    std::uint32_t rise; ///< how many of the nodes above it may have become redexes
  };

  /// Takes leftmost outermost steps, until the tree is normal or the next redex may be its root or
  /// above that. `is_watched` says that a step at any depth could make a redex above. `level`
  /// counts the nodes above.
  Outcome outermost(Tree& tree, bool is_watched, std::uint32_t level) {
    if (level > Tree::highest) direct::TreeArena::give_up();
    arena_.spend(1);
    const auto [contractum, is_near] = rules_.try_at(tree);
    if (contractum != nullptr) return {contractum, rules_.reach_for(contractum->head)};
    is_watched = is_watched || is_near;
    std::span<Tree*> new_parts;
    for (std::size_t at = 0; at < tree.arity; ++at) {
      for (Tree* part = tree.parts()[at]; !part->is_normal;) {
        const Outcome below = outermost(*part, is_watched, level + 1);
        if (below.tree == part) break;
        if (new_parts.empty()) new_parts = copy_of_parts(tree);
        new_parts[at] = part = below.tree;
        if (below.rise > 0 || is_watched)
          return {arena_.branch(tree.head, new_parts), std::max(below.rise, 1U) - 1};
      }
    }
    Tree* const result = new_parts.empty() ? &tree : arena_.branch(tree.head, new_parts);
    result->is_normal = true;
    return {result, 0};
  }

  Tree* innermost(Tree* tree, std::uint32_t level) {
    if (level > Tree::highest) direct::TreeArena::give_up();
    while (!tree->is_normal) {
      const std::span<Tree*> parts = copy_of_parts(*tree);
      for (Tree*& part : parts) part = innermost(part, level + 1);
      tree = arena_.branch(tree->head, parts);
      if (Tree* const contractum = rules_.try_at(*tree).contractum) tree = contractum;
      else tree->is_normal = true;
    }
    return tree;
  }

  std::span<Tree*> copy_of_parts(const Tree& tree) {
    const std::span<Tree*> parts = arena_.new_parts(tree.arity);
    for (std::size_t at = 0; at < parts.size(); ++at) parts[at] = tree.parts()[at];
    return parts;
  }

  direct::TreeArena arena_{most_rewriting_fuel};
  direct::TreeRules rules_;
};

DirectRewriter::DirectRewriter() = default;
DirectRewriter::~DirectRewriter() = default;

std::optional<Term> DirectRewriter::normalise(Store& store, const DeBruijn& program,
                                              Width free_variables, const Reduction& reduction) {
  constexpr int earned = 8;
  constexpr int lost = 64;
  constexpr int most_credit = 4 * lost;
  if (!reduction.rules || reduction.rules->empty() || !suits_direct_rewriter(reduction) ||
      program.steps.size() > most_rewriting_fuel / 4)
    return std::nullopt;
  if (credit_ < 0) {
    ++credit_;
    return std::nullopt;
  }
  try {
    if (std::exchange(rules_, reduction.rules->data()) != reduction.rules->data()) {
      machine_.reset();
      machine_ = std::make_unique<Machine>(*reduction.rules);
    }
    if (!machine_) return std::nullopt;
    const Term normal = machine_->run(store, program, free_variables, reduction);
    credit_ = std::min(credit_ + earned, most_credit);
    return normal;
  } catch (const direct::GiveUp&) {
    credit_ -= lost;
  } catch (const Failure&) {
    credit_ -= lost; // the engines will meet the same failure, and report it
  }
  return std::nullopt;
}

} // namespace codb
