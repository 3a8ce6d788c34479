#include "answer/falsify/property_test.hpp"
#include "answer/generation/generate.hpp"
#include "reason/cases/parents.hpp"
#include "reason/cases/random_cases.hpp"
#include "reason/cases/small_cases.hpp"
#include "reason/cases/variations.hpp"
#include "write/fold/fingerprints.hpp"

// The part of PropertyTest that makes and tries one batch of cases.
namespace codb {
namespace {

struct BatchPlan {
  std::uint64_t attempts;
  std::uint32_t most_nodes;
};

/// For a batch of random cases. They reach their full size about half way through the count.
/// After that two batches in three are small again, since those cost less, and grow by variations.
BatchPlan plan_for(const FalsifySettings& settings, std::uint64_t number) {
  constexpr std::uint64_t most_attempts = 400;
  constexpr std::uint64_t longest_growth = 16; // in batches
  constexpr std::uint64_t first_nodes = 6;
  const std::uint64_t count = settings.seconds > 0 ? UINT64_MAX : settings.count;
  const std::uint64_t attempts = std::clamp<std::uint64_t>(count / 32, 32, most_attempts);
  const std::uint64_t growth = std::clamp<std::uint64_t>(count / attempts / 2, 1, longest_growth);
  std::uint64_t stage = std::min(number, growth);
  if (number > growth && number % 3 != 0) stage = 1 + number / 3 % (growth / 3 + 1);
  const std::uint64_t nodes = first_nodes + settings.size * stage / growth;
  return {attempts, static_cast<std::uint32_t>(std::min<std::uint64_t>(settings.size, nodes))};
}

class BatchRun {
public:
  BatchRun(Job& job, const PropertyTest& test, CaseBatch& batch)
      : store_(job.store()), test_(test), settings_(test.settings()), batch_(batch),
        reduction_(job.with_cache(test.system().reduction)), premises_(test.premises(reduction_)),
        claim_(store_, premises_, test.conclusion(reduction_), test.session().max_steps()),
        fingerprints_(store_) {}

  /// They get a quarter of the count.
  void try_small_cases() {
    constexpr std::uint64_t most_ever = 20'000;
    constexpr std::uint32_t longest_list = 8;
    const std::uint64_t most_cases =
        settings_.seconds > 0 ? most_ever : std::min(settings_.count / 4 + 1, most_ever);
    const std::uint64_t most_steps = 50'000 + 80 * most_cases;
    TermEnumerator terms(test_.session().description()->syntax, longest_list);
    cases::SmallCases small(store_, premises_, test_.shapes(), terms);
    const cases::TakeCase take = [&](std::span<const Term> found, cases::Verdict verdict) {
      if (is_new(found)) try_case(found, verdict, small);
      return !batch_.counterexample && batch_.cases.size() < most_cases &&
             claim_.steps() < 10 * most_steps;
    };
    cases::SmallCases::Bound bound{.size = settings_.size};
    for (bound.nodes = 0; *bound.nodes <= TermEnumerator::size_limit; ++*bound.nodes) {
      bound.steps = most_steps - std::min(most_steps, small.steps());
      if (!small.list(bound, {}, take)) break;
    }
    batch_.steps = small.steps() + claim_.steps();
  }

  void try_random_cases(std::uint64_t number) {
    constexpr std::uint64_t steps_for_each_attempt = 50; // for what it costs to start
    constexpr std::uint64_t shortest_style = 8;          // in attempts
    constexpr std::uint32_t most_new_nodes = 6;          // in a variation
    const auto [attempts, most_nodes] = plan_for(settings_, number);
    const std::uint64_t most_steps = 200'000 + 1500 * attempts;
    const std::uint64_t limit = test_.session().max_steps();
    Random random(settings_.seed, number);
    TermGenerator terms = generator_for(test_.session());
    cases::RandomCases drawn(store_, premises_, test_.shapes(), terms, random);
    cases::Variations variations(store_, test_.session().syntax(), drawn.variables(), random);
    cases::Parents parents(store_);
    const cases::TakeCase take = [&](std::span<const Term> found, cases::Verdict verdict) {
      if (!is_new(found)) return true;
      const std::uint64_t before = claim_.conclusion().steps();
      if (try_case(found, verdict, drawn) == cases::Verdict::holds)
        parents.offer(found, claim_.conclusion().steps() - before);
      return !batch_.counterexample;
    };
    const std::function<cases::Given(Unknowns&)> vary = [&](Unknowns& unknowns) {
      return variations.of(parents.pick(random), cases::Variations::Aim::different, unknowns);
    };
    std::uint64_t left_in_style = 0;
    for (std::uint64_t attempt = 0;
         attempt < attempts && !batch_.counterexample && batch_.steps < most_steps; ++attempt) {
      check_budget();
      if (left_in_style-- == 0) {
        left_in_style = shortest_style << random.below(5U);
        drawn.change_style();
        parents.clear();
      }
      const bool varies = parents.are_enough() && !random.one_in(3);
      const std::uint32_t nodes = varies ? 1 + random.below(std::min(most_nodes, most_new_nodes))
                                         : most_nodes - random.below(most_nodes - most_nodes / 4);
      drawn.draw({nodes, settings_.size, limit == 0 ? most_steps : limit}, take,
                 varies ? vary : nullptr);
      batch_.steps = drawn.steps() + claim_.steps() + steps_for_each_attempt * (attempt + 1);
    }
  }

private:
  [[nodiscard]] bool is_new(std::span<const Term> terms) {
    fingerprint_ = 0;
    for (const Term term : terms)
      fingerprint_ = mix_hash(fingerprint_, fingerprints_.of(term.node).front());
    return !std::exchange(seen_.find_or_add(fingerprint_, false), true);
  }

  std::optional<cases::Verdict> try_case(std::span<const Term> terms, cases::Verdict on_premises,
                                         auto& generator) {
    // If the job's time or memory runs out, it is this case that has reached a limit.
    const auto place = static_cast<std::uint32_t>(batch_.cases.size());
    batch_.cases.push_back({fingerprint_, cases::Verdict::limit});
    const std::optional<cases::Verdict> verdict = claim_.verdict_on(terms, on_premises);
    if (!verdict) {
      batch_.cases.pop_back();
      return verdict;
    }
    if (verdict == cases::Verdict::fails) batch_.counterexample.emplace(store_, terms);
    batch_.cases.back().verdict = *verdict;
    generator.for_each_rule_used([&](std::size_t rule) {
      batch_.first_uses[rule] = std::min(batch_.first_uses[rule], place);
    });
    return verdict;
  }

  Store& store_;
  const PropertyTest& test_;
  const FalsifySettings& settings_;
  CaseBatch& batch_;
  Reduction reduction_;
  cases::Goal premises_;
  cases::Claim claim_;
  Fingerprints fingerprints_;
  HashMap<std::uint64_t, bool> seen_;
  std::uint64_t fingerprint_ = 0; ///< of the latest case
};

} // namespace

CaseBatch PropertyTest::run_batch(Job& job, std::uint64_t number) const {
  CaseBatch batch;
  batch.first_uses.assign(shapes_.size(), UINT32_MAX);
  job.start();
  try {
    job.run([&] {
      BatchRun run(job, *this, batch);
      if (number == 0) run.try_small_cases();
      else run.try_random_cases(number);
    });
  } catch (const Failure& failure) {
    if (failure.reason() == Reason::cancelled) throw;
    // Time and memory are dearer than steps, so a run gives up sooner on those.
    constexpr std::uint64_t steps_for_lost_batch = 4'000'000;
    batch.steps += steps_for_lost_batch;
    batch.stopped_by = failure.message();
  }
  job.finish();
  return batch;
}

} // namespace codb
