#include "reason/cases/minimiser.hpp"

#include "reason/cases/random_cases.hpp"
#include "reason/cases/small_cases.hpp"
#include "reason/cases/variations.hpp"
#include "reason/generate/shrinker.hpp"

namespace codb::cases {
namespace {

class Minimiser {
public:
  using Take = std::function<void(std::span<const Term>)>;

  Minimiser(const FailedClaim& failed, std::vector<Term> terms, const Take& take)
      : store_(failed.store), syntax_(failed.premises.rules.syntax), claim_(failed.claim),
        take_(take), best_(std::move(terms)), enumerator_(syntax_, 2),
        small_(store_, failed.premises, failed.shapes, enumerator_),
        drawn_(store_, failed.premises, failed.shapes, failed.terms, random_),
        shrinker_(store_, syntax_, failed.terms) {}

  void run() {
    find_inputs();
    static_cast<void>(fails_with(inputs_of(best_)));
    do {
      while (has_steps_left() && shrink_once()) {}
    } while (has_steps_left() && vary());
  }

private:
  [[nodiscard]] bool has_steps_left() {
    constexpr std::uint64_t most_steps = 20'000'000;
    return small_.steps() + drawn_.steps() + claim_.steps() < most_steps;
  }

  [[nodiscard]] SmallCases::Bound bound_for_outputs() const {
    constexpr std::uint32_t ample = 100'000;
    return {.nodes = ample, .most_extra = 1, .steps = steps_for_outputs_};
  }

  void find_inputs() {
    constexpr std::uint32_t few = 64;
    Given given(best_.begin(), best_.end());
    std::uint64_t most_steps_taken = 0;
    for (std::size_t at = given.size(); at-- > 1;) {
      given[at].reset();
      std::uint32_t answers = 0;
      SmallCases::Bound bound = bound_for_outputs();
      bound.most_extra = 0;
      const std::uint64_t start = small_.steps();
      const bool is_output = small_.list(bound, given, [&](auto, auto) {
        return ++answers <= few;
      }) && answers > 0 && !small_.has_left_one_open();
      if (is_output) most_steps_taken = std::max(most_steps_taken, small_.steps() - start);
      else given[at] = best_[at];
    }
    steps_for_outputs_ = 1000 + 4 * most_steps_taken;
    for (std::size_t at = 0; at < given.size(); ++at) {
      if (!given[at]) continue;
      inputs_.push_back(at);
      kinds_.push_back(drawn_.variables()[at].kind);
    }
  }

  [[nodiscard]] std::vector<Term> inputs_of(std::span<const Term> terms) const {
    std::vector<Term> inputs;
    for (const std::size_t at : inputs_) inputs.push_back(in_scope(terms[at], 0));
    return inputs;
  }

  [[nodiscard]] std::uint64_t size_of_inputs(std::span<const Term> terms) const {
    std::uint64_t size = 0;
    for (const std::size_t at : inputs_) size += store_.tree_size(terms[at].node);
    return size;
  }

  void keep(std::span<const Term> terms) {
    best_.assign(terms.begin(), terms.end());
    take_(best_);
  }

  /// Keeps the case, if these inputs have one that fails.
  [[nodiscard]] bool fails_with(std::span<const Term> inputs) {
    constexpr std::uint32_t most_answers = 64;
    Given given(best_.size());
    std::vector<Term> with_old_outputs = best_;
    for (std::size_t at = 0; at < inputs.size(); ++at)
      given[inputs_[at]] = with_old_outputs[inputs_[at]] = inputs[at];
    bool fails = false;
    std::uint32_t answers = 0;
    const auto take = [&](std::span<const Term> terms, Verdict verdict) {
      fails = claim_.verdict_on(terms, verdict) == Verdict::fails;
      if (fails) keep(terms);
      return !fails && ++answers < most_answers;
    };
    if (!small_.list(bound_for_outputs(), given, take) && !fails)
      take(with_old_outputs, Verdict::undecided);
    return fails;
  }

  [[nodiscard]] bool shrink_once() {
    return shrinker_.offer({}, inputs_of(best_), kinds_, [&](std::span<const Term> inputs) {
      return !has_steps_left() || fails_with(inputs);
    });
  }

  /// Where no one change is smaller and still fails, such as a part and the types around it, the
  /// search may make several. It also wanders among cases of about the same size.
  [[nodiscard]] bool vary() {
    constexpr std::uint32_t attempts_for_each_node = 200;
    constexpr std::uint32_t attempts_for_each_style = 8;
    constexpr std::uint64_t most_attempts = 6000;
    constexpr std::uint64_t most_steps = 5000;
    const std::uint64_t size = size_of_inputs(best_);
    Variations variations(store_, syntax_, drawn_.variables(), random_);
    std::vector<Term> start = best_;
    const TakeCase take = [&](std::span<const Term> terms, Verdict verdict) {
      if (size_of_inputs(terms) > size + 1 || claim_.verdict_on(terms, verdict) != Verdict::fails)
        return true;
      start.assign(terms.begin(), terms.end());
      return false;
    };
    const auto prepare = [&](Unknowns& unknowns) {
      const auto aim = random_.one_in(4) ? Variations::Aim::different : Variations::Aim::smaller;
      return variations.of(start, aim, unknowns);
    };
    const std::uint64_t attempts = std::min(attempts_for_each_node * size, most_attempts);
    for (std::uint64_t attempt = 0; attempt < attempts && has_steps_left(); ++attempt) {
      check_budget();
      if (attempt % attempts_for_each_style == 0) drawn_.change_style();
      drawn_.draw({1 + random_.below(5U), UINT32_MAX, most_steps}, take, prepare);
      if (size_of_inputs(start) >= size) continue;
      keep(start);
      static_cast<void>(fails_with(inputs_of(best_)));
      return true;
    }
    return false;
  }

  Store& store_;
  const Syntax& syntax_;
  Claim& claim_;
  const Take& take_;
  std::vector<Term> best_;
  Random random_{0};
  TermEnumerator enumerator_;
  SmallCases small_;
  RandomCases drawn_;
  Shrinker shrinker_;
  std::vector<std::size_t> inputs_; ///< places among the terms
  std::vector<Kind> kinds_;         ///< of those
  std::uint64_t steps_for_outputs_ = 50'000;
};

} // namespace

void minimise(const FailedClaim& failed, std::vector<Term> terms,
              const std::function<void(std::span<const Term>)>& take) {
  if (!terms.empty()) Minimiser(failed, std::move(terms), take).run();
}

} // namespace codb::cases
