#include "reduce/direct/rewriter.hpp"

#include "reduce/direct/described_lambda.hpp"
#include "reduce/direct/tree_rules.hpp"

namespace codb {
namespace {

/// A step of the rules costs some fuel, so this is also more than the steps that are ever taken.
constexpr std::size_t most_rewriting_fuel = 1U << 15U;

constexpr int credit_earned = 8;
constexpr int credit_lost = 64;
constexpr int most_credit = 4 * credit_lost;

bool allows_steps(const Reduction& reduction, std::uint64_t steps) {
  return reduction.max_steps == 0 || reduction.max_steps >= steps;
}

/// Compiled rules take a step much faster, so where they would run next, the fuel is about what it
/// costs to start them.
std::size_t rewriting_fuel(const DeBruijn& program, const Reduction& reduction) {
  const bool has_faster_rival = reduction.has_unique_normal_forms ||
                                reduction.strategy == Strategy::lazy ||
                                reduction.strategy == Strategy::applicative;
  return has_faster_rival ? std::min(1500 + 24 * program.steps.size(), most_rewriting_fuel)
                          : most_rewriting_fuel;
}

} // namespace

class DirectRewriter::Machine {
public:
  explicit Machine(std::span<const Rule> rules) : rules_(rules, arena_) {}

  [[nodiscard]] bool suits(const Reduction& reduction) const {
    switch (reduction.strategy) {
    case Strategy::automatic:
    case Strategy::normal:
    case Strategy::applicative: return allows_steps(reduction, most_rewriting_fuel);
    case Strategy::lazy: return may_be_lazy(reduction);
    default: return false; // the others stop early
    }
  }

  Term run(Store& store, const DeBruijn& program, Width free_variables,
           const Reduction& reduction) {
    arena_.restart(rewriting_fuel(program, reduction));
    const bool is_lazy = may_be_lazy(reduction);
    // Compiled rules have closures and copy nothing, so much substitution is better left to them.
    constexpr std::size_t fuel_for_needless_copy = 8;
    rules_.set_copying_fuel(is_lazy ? fuel_for_needless_copy : 0);
    Tree* tree = arena_.load(program).front();
    if (reduction.strategy == Strategy::applicative) tree = innermost(tree, 0);
    if (is_lazy) tree = rules_.normalise_lazily(*tree, 0);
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

  /// Compiled rules count steps in a way of their own, so their limit must be far off.
  [[nodiscard]] bool may_be_lazy(const Reduction& reduction) const {
    if (!allows_steps(reduction, most_rewriting_fuel * most_rewriting_fuel)) return false;
    if (!reduction.has_unique_normal_forms)
      return reduction.strategy == Strategy::lazy && rules_.are_all_plain();
    return !is_stepwise(reduction.strategy) && !rules_.look_under_binders();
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
                                              Width free_variables, const Reduction& reduction,
                                              std::optional<DirectEvaluator::Fuel> evaluator_fuel) {
  if (!reduction.rules || reduction.rules->empty() || !reaches_normal_form(reduction.strategy))
    return std::nullopt;
  try {
    if (rules_ != reduction.rules->data()) prepare_for(*reduction.rules);
    if (lambda_ && evaluator_fuel) {
      if (const auto normal = lambda_->normalise(store, program, free_variables, *evaluator_fuel))
        return normal;
    }
    return rewrite(store, program, free_variables, reduction);
  } catch (const direct::GiveUp&) {
    credit_ -= credit_lost;
  } catch (const Failure&) {
    credit_ -= credit_lost; // the engines will meet the same failure, and report it
  }
  return std::nullopt;
}

void DirectRewriter::prepare_for(std::span<const Rule> rules) {
  rules_ = rules.data();
  lambda_.reset();
  machine_.reset();
  Store sides;
  if (const std::optional<LambdaRules> lambda = as_lambda_rules(sides, rules))
    lambda_ = std::make_unique<direct::DescribedLambda>(*lambda);
  machine_ = std::make_unique<Machine>(rules);
}

std::optional<Term> DirectRewriter::rewrite(Store& store, const DeBruijn& program,
                                            Width free_variables, const Reduction& reduction) {
  if (!machine_ || !machine_->suits(reduction) || program.steps.size() > most_rewriting_fuel / 4)
    return std::nullopt;
  if (credit_ < 0) {
    ++credit_;
    return std::nullopt;
  }
  const Term normal = machine_->run(store, program, free_variables, reduction);
  credit_ = std::min(credit_ + credit_earned, most_credit);
  return normal;
}

} // namespace codb
