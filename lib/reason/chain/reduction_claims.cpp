#include "reason/chain/reduction_claims.hpp"

#include "compare/compare.hpp"
#include "reason/chain/search_race.hpp"
#include "reason/chain/standard_search.hpp"
#include "reason/chain/strategy_walk.hpp"
#include "reason/steps/reducts.hpp"

namespace codb {
namespace {

/// What `attempt` gives, or nothing if it fails. A time limit or a cancellation is still passed on.
template <class Attempt>
auto unless_it_fails(Attempt attempt) -> std::optional<decltype(attempt())> {
  try {
    return attempt();
  } catch (const Failure&) {
    check_budget();
    return std::nullopt;
  }
}

/// A limit of 0 is none.
std::uint64_t tighter(std::uint64_t limit, std::uint64_t other) {
  return limit == 0 || other == 0 ? limit + other : std::min(limit, other);
}

[[noreturn]] void refuse_undecided_condition() {
  throw Failure(Reason::work_limit,
                "a rule's condition could not be decided within the work limit");
}

} // namespace

bool ReductionClaims::holds_in_one_step(Term from, Term to) {
  const auto by_strategy = [&](Strategy strategy) {
    return first_step_of(store_, rules_.reduction, strategy, bare(from));
  };
  if (rules_.strategy != Strategy::automatic) {
    const std::optional<Term> next = by_strategy(rules_.strategy);
    return next && bare(*next) == bare(to);
  }
  Budget budget{{.steps = rules_.reduction.max_steps}};
  if (const auto holds =
          Successors(store_, rules_.reduction, budget).has_step(bare(from), bare(to)))
    return *holds;
  // A condition was undecided. The stepper gives conditions more work than Successors does.
  const std::optional<Term> next = by_strategy(Strategy::normal);
  if (next && bare(*next) != bare(to)) refuse_undecided_condition();
  return next.has_value();
}

std::vector<Term> ReductionClaims::some_results_of(Term term, std::size_t most) {
  Budget budget{{.steps = rules_.reduction.max_steps}};
  if (rules_.strategy != Strategy::automatic) {
    const auto next = first_step_of(store_, rules_.reduction, rules_.strategy, term);
    return next ? std::vector{*next} : std::vector<Term>();
  }
  Successors successors(store_, rules_.reduction, budget);
  std::vector<Term> results;
  // Beta and eta do not mind hints, which keep the user's names for the message.
  for (const RewriteStep& step :
       successors.of(rules_.reduction.rules ? bare(term) : term, most * 2).steps) {
    const auto is_same = [&](Term other) { return bare(other) == bare(step.result); };
    if (results.size() < most && std::ranges::none_of(results, is_same))
      results.push_back(step.result);
  }
  return results;
}

ReductionClaims::Reach ReductionClaims::reach(Term from, Term to) {
  from = bare(from);
  to = bare(to);
  if (from == to) return Reach::reached;
  // Most claims are a few steps long, and true of terms that may have no normal form.
  const std::optional<bool> is_near = unless_it_fails([&] { return search(from, to, {}); });
  if (is_near) return *is_near ? Reach::reached : Reach::elsewhere;

  // The engines are far faster than a search. A term reduces to its normal form, and to nothing
  // that it is not convertible with.
  const Reduction& reduction = rules_.reduction;
  const bool reaches_normal_forms = rules_.strategy == Strategy::automatic ||
                                    (rules_.strategy == Strategy::normal && !reduction.rules);
  const bool would_prove =
      reaches_normal_forms && unless_it_fails([&] { return is_normal(to); }) == true;
  const bool would_refute = !reduction.rules || reduction.has_unique_normal_forms;
  std::optional<bool> is_equal = would_prove ? are_convertible(from, to, 0) : std::nullopt;
  if (is_equal == true) return Reach::reached;
  bool may_compare = would_refute && !would_prove;
  const Refuter is_unequal = [&](std::uint64_t steps) {
    if (may_compare) {
      const std::uint64_t limit = tighter(steps, rules_.search_limit);
      is_equal = are_convertible(from, to, limit);
      may_compare = !is_equal && limit != rules_.search_limit;
    }
    return would_refute && is_equal == false;
  };
  try {
    if (search(from, to, is_unequal)) return Reach::reached;
  } catch (const Failure&) {
    check_budget();
    if (!is_unequal(0)) throw;
  }
  return is_unequal(0) ? Reach::unequal : Reach::elsewhere;
}

bool ReductionClaims::is_normal(Term term) {
  Budget budget{{.steps = rules_.search_limit}};
  return Successors(store_, rules_.reduction, budget).of(term, 1).is_normal();
}

std::optional<bool> ReductionClaims::are_convertible(Term one, Term other, std::uint64_t limit) {
  Reduction reduction = rules_.reduction;
  reduction.max_steps = tighter(reduction.max_steps, limit);
  if (!reduction.rules) reduction.strategy = Strategy::automatic;
  return unless_it_fails([&] {
    return compare(store_, one, other, {Equality::beta, reduction, false}, efforts_).are_equal;
  });
}

bool ReductionClaims::search(Term from, Term to, const Refuter& refutes) {
  using enum SearchRace::Role;
  constexpr std::uint64_t steps_of_first_look = 2000;
  const bool is_first_look = !refutes;
  const std::uint64_t limit = tighter(is_first_look ? steps_of_first_look : 0, rules_.search_limit);
  const Reduction& reduction = rules_.reduction;
  const bool is_any_order = rules_.strategy == Strategy::automatic;
  SearchRace race;
  if (is_any_order && !reduction.rules) {
    // With eta, a "no" on the first look is not final: the engines may yet show more, that the
    // terms are not even convertible.
    race.add(standard_search(store_, from, to, reduction.eta, limit),
             reduction.eta && is_first_look ? guess : complete);
  }
  if (is_any_order) {
    // A long reduction that someone has written down most likely follows a strategy.
    for (const Strategy strategy : {Strategy::normal, Strategy::applicative})
      race.add(strategy_search(store_, reduction, strategy, from, to, limit), guess);
  } else {
    race.add(strategy_search(store_, reduction, rules_.strategy, from, to, limit), complete);
  }

  // The engines and the search of the graph cannot pause. So each time that the race has doubled
  // its steps, they start afresh with a limit in proportion.
  const bool tries_graph = is_any_order && (reduction.rules || reduction.eta);
  for (std::uint64_t steps = 1U << 14U;; steps *= 2) {
    if (!is_first_look && refutes(steps)) return false;
    if (const std::optional<bool> verdict = race.run_until(steps)) return *verdict;
    if (!race.is_running()) break;
    const auto by_graph = [&] { return search_graph(from, to, tighter(steps / 16, limit)); };
    if (const auto verdict = tries_graph ? unless_it_fails(by_graph) : std::nullopt)
      return *verdict;
  }
  if (!tries_graph) race.give_up();
  if (!is_first_look && refutes(0)) return false;
  return search_graph(from, to, limit);
}

/// Takes the oldest reduct and the smallest in turns.
bool ReductionClaims::search_graph(Term from, Term to, std::uint64_t limit) {
  using enum Reducts::Frontier;
  Budget budget{{.steps = limit}};
  Successors successors(store_, rules_.reduction, budget);
  Reducts reducts(successors, from);
  // No step brings a variable back.
  const auto may_reach = [&](Term term) {
    return unite(term.thinning, to.thinning) == term.thinning;
  };
  if (!may_reach(from)) return false;
  bool has_seen_all = true;
  while (const std::optional<Reducts::Place> first = reducts.next(oldest)) {
    for (const Reducts::Place place : {*first, reducts.next(smallest).value_or(*first)}) {
      const std::optional<Successors::Found> found = reducts.expand(place, SIZE_MAX, may_reach);
      if (reducts.place_of(to)) return true;
      has_seen_all = has_seen_all && (!found || found->are_all);
    }
  }
  if (!has_seen_all) refuse_undecided_condition();
  return false;
}

} // namespace codb
