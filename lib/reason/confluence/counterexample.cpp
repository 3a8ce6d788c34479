#include "reason/confluence/counterexample.hpp"

#include "reason/confluence/random_instances.hpp"
#include "reason/steps/reducts.hpp"

#include <algorithm>

namespace codb {
namespace {

/// Some tenths of a second each.
constexpr Work work_on_pairs = 4'000'000;
constexpr Work work_on_instances = 3'000'000;

/// A term to try, or to take instances of.
struct Seed {
  const Scope* scope;
  Term term;
};

class CounterexampleSearch {
public:
  CounterexampleSearch(Store& store, const Syntax& syntax, const RuleIndex& rules, Work work,
                       Budget& step_budget)
      : syntax_(syntax), work_budget_({.work = work}), random_instances_(store, syntax, rules),
        successors_(store, rules, Rewriter::Steps::actual, work_budget_, step_budget) {}

  /// The seeds as they are, with growing effort.
  std::optional<Counterexample> try_seeds(std::span<const Seed> seeds) {
    work_budget_.covers([&] {
      for (const std::size_t effort : {4U, 16U, 64U, 400U}) {
        for (const Seed& seed : seeds) {
          if (try_instance(seed, 0, effort)) return;
        }
      }
    });
    return std::move(found_);
  }

  std::optional<Counterexample> try_instances(std::span<const Seed> seeds) {
    constexpr std::size_t rounds = 5000;
    constexpr std::size_t effort = 10;
    work_budget_.covers([&] {
      for (std::size_t round = 0; round < rounds; ++round) {
        // Small ones come first, since they are easier to read.
        const std::size_t size = round < 200 ? std::min<std::size_t>(round / 4, 2) : 2 + round % 3;
        for (const Seed& seed : seeds) {
          if (try_instance(seed, size, effort)) return;
        }
      }
    });
    return std::move(found_);
  }

private:
  bool try_instance(const Seed& seed, std::size_t size, std::size_t effort) {
    const Work before = random_instances_.work_done();
    const Term term = random_instances_.draw(*seed.scope, seed.term, size);
    work_budget_.add_work(random_instances_.work_done() - before + 1);
    const std::uint32_t count = tried_.size();
    if (tried_.find_or_add(TermKey(term, static_cast<std::uint32_t>(effort)), count) != count)
      return false;

    // Each first step has its own search, so that one side's many reducts cannot hide the other's.
    constexpr std::size_t most_first_steps = 8;
    std::vector<RewriteStep> first_way;
    for (const RewriteStep& step : successors_.of(term, most_first_steps).steps) {
      Reducts reducts(successors_, step.result);
      reducts.explore(effort);
      for (const Term normal : reducts.normal_forms()) {
        if (!first_way.empty() && first_way.back().result == normal) continue;
        std::vector<RewriteStep> way = reducts.path_to(normal);
        way.insert(way.begin(), step);
        if (first_way.empty()) {
          first_way = std::move(way);
        } else {
          keep({*seed.scope, term, {std::move(first_way), std::move(way)}});
          return true;
        }
      }
    }
    return false;
  }

  /// Records the counterexample, in a scope of just the variables that its term uses.
  void keep(Counterexample found) {
    const Thinning used = found.term.thinning;
    found.scope = select(found.scope, used);
    name_variables(syntax_, found.scope);
    found.term.thinning = select(used, used);
    for (std::vector<RewriteStep>& way : found.ways) {
      for (RewriteStep& step : way) step.result.thinning = select(step.result.thinning, used);
    }
    found_ = std::move(found);
  }

  const Syntax& syntax_;
  Budget work_budget_;
  RandomInstances random_instances_;
  Successors successors_;
  HashMap<TermKey, std::uint32_t> tried_;
  std::optional<Counterexample> found_;
};

} // namespace

std::optional<Counterexample> find_counterexample(Store& store, const Syntax& syntax,
                                                  const RuleIndex& rules,
                                                  std::span<const CriticalPair> pairs,
                                                  bool tries_left_sides, Budget& step_budget) {
  using Standing = CriticalPair::Standing;
  std::vector<Seed> seeds;
  const auto add_pairs = [&](Standing standing) {
    for (const CriticalPair& pair : pairs) {
      if (pair.standing == standing) seeds.push_back({&pair.scope, pair.term});
    }
  };
  add_pairs(Standing::apart);
  add_pairs(Standing::open);
  // A pair that joins can still reach two normal forms, by way of a cycle.
  add_pairs(Standing::joins);
  if (auto found =
          CounterexampleSearch(store, syntax, rules, work_on_pairs, step_budget).try_seeds(seeds)) {
    return found;
  }
  for (RuleNumber number = 0; tries_left_sides && number < rules.size(); ++number)
    seeds.push_back({&rules.rule(number).metavariables, rules.sides(number).front()});
  return CounterexampleSearch(store, syntax, rules, work_on_instances, step_budget)
      .try_instances(seeds);
}

} // namespace codb
