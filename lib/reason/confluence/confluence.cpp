#include "reason/confluence/confluence.hpp"

#include "reason/confluence/developments.hpp"
#include "reason/overlaps/linearisation.hpp"
#include "reason/overlaps/unique_normal_forms.hpp"
#include "reason/steps/reducts.hpp"

#include <algorithm>

// A rule that tests or calculates data stands for all its instances with literals, which are plain
// rules. So where no condition compares terms, the theorems for pattern rewrite systems apply:
//
// 1. Left-linear rules are confluent if they have no critical pair (Nipkow), or only trivial ones
//    (van Oostrom and van Raamsdonk).
// 2. So they are if each inner reduct has a development to the outer one. Where both rules rewrite
//    the root, the other may take steps to meet it (van Oostrom).
// 3. Terminating rules are confluent if every critical pair joins (Mayr and Nipkow).
//
// Conditions on terms and redundant rules are left to overlaps/unique_normal_forms.cpp.
namespace codb {
namespace {

using Standing = CriticalPair::Standing;

constexpr Work work_on_overlaps = 20'000'000;
constexpr Work work_on_closing = 2'000'000;
constexpr Work work_on_joining = 5'000'000;

bool compares_terms(const Rule& rule) {
  return std::ranges::any_of(
      rule.conditions, [](const Condition& condition) { return condition.first_term.has_value(); });
}

/// Whether some normal form has no variable for data, so that it stays normal whatever literals
/// those variables stand for.
bool has_data_free_normal_form(const Reducts& reducts, const Scope& scope) {
  return std::ranges::any_of(reducts.normal_forms(), [&](Term normal) {
    return std::ranges::none_of(select(scope, normal.thinning),
                                [](const Variable& used) { return is_data(used.kind.result); });
  });
}

/// Why some left side is not a pattern, or empty if all are.
Message find_non_pattern(const RuleIndex& rules) {
  for (RuleNumber number = 0; number < rules.size(); ++number) {
    try {
      static_cast<void>(rules.pattern(number));
    } catch (const Failure& failure) {
      if (failure.status() != Status::error) throw;
      return join("in the rule ", quote(rules.rule(number).name), ", ", failure.message());
    }
  }
  return {};
}

class ConfluenceJudge {
public:
  ConfluenceJudge(Store& store, const Syntax& syntax, const RuleIndex& rules, Budget& step_budget)
      : store_(store), syntax_(syntax), rules_(rules), step_budget_(step_budget),
        has_comparisons_(std::ranges::any_of(rules.all(), compares_terms)) {
    for (const Rule& rule : rules.all()) {
      const std::optional<Linearised> linear = linearise(rule);
      if (!linear || linear->repeated.empty()) continue;
      repetition_ = join("the rule ", quote(rule.name), " repeats ", quote(linear->repeated));
      break;
    }
  }

  Confluence run(ConfluenceQuestion question) {
    find_pairs(work_on_overlaps);
    std::string theorem = theorem_without_termination();
    for (CriticalPair& pair : pairs_) {
      if (!theorem.empty() && pair.is_excluded_if_confluent) pair.standing = Standing::excluded;
    }
    if (theorem.empty() || question.lists_pairs) join_pairs();
    if (!theorem.empty())
      return {Confluence::Answer::yes, std::move(theorem), std::nullopt, std::move(pairs_)};
    // Look for a counterexample before relying on termination: the user may be wrong about that.
    if (auto found = find_counterexample(store_, syntax_, rules_, pairs_,
                                         has_comparisons_ || !repetition_.empty(), step_budget_)) {
      return {Confluence::Answer::no, "", std::move(found), std::move(pairs_)};
    }
    const bool is_local = has_all_pairs_ && !has_comparisons_ && first_unjoined() == nullptr;
    if (is_local && question.is_terminating) {
      return {Confluence::Answer::yes, "terminating, as given, and " + text_of_joins(),
              std::nullopt, std::move(pairs_)};
    }
    return {Confluence::Answer::maybe, is_local ? need_for_termination() : obstacle(), std::nullopt,
            std::move(pairs_)};
  }

  bool proves_by_developments(Work work) {
    if (has_comparisons_ || !repetition_.empty()) return false;
    find_pairs(work);
    return has_all_pairs_ && are_pairs_closed(work);
  }

private:
  void find_pairs(Work work) {
    Budget work_budget{{.work = work}};
    has_all_pairs_ = work_budget.covers([&] {
      for_each_overlap(store_, rules_, work_budget, [&](const Overlap& overlap) {
        check_budget();
        pairs_.push_back(critical_pair_of(store_, syntax_, rules_, overlap, work_budget));
        return true;
      });
    });
  }

  [[nodiscard]] std::size_t count(Standing standing) const {
    return static_cast<std::size_t>(std::ranges::count(pairs_, standing, &CriticalPair::standing));
  }
  [[nodiscard]] std::size_t real_pairs() const { return pairs_.size() - count(Standing::excluded); }

  /// Empty if none applies.
  std::string theorem_without_termination() {
    const bool is_plain = has_all_pairs_ && !has_comparisons_ && repetition_.empty();
    if (is_plain && pairs_.empty()) return "orthogonal: left-linear, with no critical pair";
    if (is_plain && real_pairs() == 0)
      return "orthogonal: left-linear, and the conditions exclude every overlap";
    const std::string all =
        join(counted(real_pairs(), "critical pair"), real_pairs() == 1 ? ", which is" : ", each");
    if (is_plain && count(Standing::open) == 0)
      return join("weakly orthogonal: left-linear, with ", all, " trivial");
    if (is_plain && are_pairs_closed(work_on_closing))
      return join("development-closed: left-linear, with ", all, " closed by a development");
    obstacle_ = prove_unique_by_confluence(rules_.all()).obstacle;
    if (!obstacle_.empty()) return {};
    if (!has_comparisons_) return "weakly orthogonal, but for rules that the others make redundant";
    return pairs_.empty() ? "orthogonal, with conditions that keep their answers"
                          : "weakly orthogonal, with conditions that keep their answers: each "
                            "overlap is trivial, excluded or redundant";
  }

  bool are_pairs_closed(Work work) {
    Budget work_budget{{.work = work}};
    Rewriter rewriter(store_, rules_, Rewriter::Steps::stable, work_budget, step_budget_);
    Developments developments(rewriter);
    Successors successors(store_, rules_, Rewriter::Steps::stable, work_budget, step_budget_);
    const auto meets = [&](Term developed, Term reduced) {
      if (developments.lead(developed, reduced)) return true;
      constexpr std::size_t effort = 32;
      Reducts reducts(successors, reduced);
      reducts.explore(effort);
      return std::ranges::any_of(developments.of(developed),
                                 [&](Term result) { return reducts.place_of(result).has_value(); });
    };
    const auto is_closed = [&](const CriticalPair& pair) {
      if (pair.standing != Standing::open) return true;
      if (!pair.position.empty()) return developments.lead(pair.inner_reduct, pair.outer_reduct);
      return meets(pair.inner_reduct, pair.outer_reduct) &&
             meets(pair.outer_reduct, pair.inner_reduct);
    };
    bool are_closed = false;
    work_budget.covers([&] { are_closed = std::ranges::all_of(pairs_, is_closed); });
    return are_closed;
  }

  /// Iterative deepening: every pair gets a little effort before any gets more.
  void join_pairs() {
    Budget work_budget{{.work = work_on_joining}};
    Successors successors(store_, rules_, Rewriter::Steps::stable, work_budget, step_budget_);
    const auto try_to_join = [&](CriticalPair& pair, std::size_t effort) {
      Reducts outer(successors, pair.outer_reduct);
      Reducts inner(successors, pair.inner_reduct);
      outer.explore(effort);
      inner.explore(effort);
      if (outer.meets(inner)) pair.standing = Standing::joins;
      else if (has_data_free_normal_form(outer, pair.scope) &&
               has_data_free_normal_form(inner, pair.scope))
        pair.standing = Standing::apart;
    };
    work_budget.covers([&] {
      for (const std::size_t effort : {4U, 32U, 256U, 4096U}) {
        for (CriticalPair& pair : pairs_) {
          // A long reduction deserves more effort than a second look at two normal forms.
          if (pair.standing == Standing::open || (pair.standing == Standing::apart && effort <= 32))
            try_to_join(pair, effort);
        }
        if (effort >= 32 && count(Standing::apart) > 0) return;
      }
    });
  }

  [[nodiscard]] const CriticalPair* first_unjoined() const {
    const auto found = std::ranges::find_if(pairs_, [](const CriticalPair& pair) {
      return pair.standing == Standing::open || pair.standing == Standing::apart;
    });
    return found == pairs_.end() ? nullptr : &*found;
  }

  [[nodiscard]] std::string text_of_joins() const {
    if (real_pairs() == 0) return "there is no critical pair";
    if (real_pairs() == 1) return "the one critical pair joins";
    return join("all ", real_pairs(), " critical pairs join");
  }

  [[nodiscard]] Message need_for_termination() const {
    return join(text_of_joins(), ", but ",
                repetition_.empty() ? "the rules are not shown to be development-closed"
                                    : repetition_,
                Advice::assume_termination);
  }

  [[nodiscard]] Message obstacle() const {
    constexpr std::string_view no_term = ", but no term with two normal forms was found";
    if (!has_all_pairs_) return "the rules take too long to check for overlaps";
    if (has_comparisons_) return join(obstacle_, no_term);
    const CriticalPair& pair = *first_unjoined();
    const std::string outer = quote(rules_.rule(pair.outer).name);
    return join("a critical pair of ", outer, pair.outer == pair.inner ? " with itself" : " and ",
                pair.outer == pair.inner ? "" : quote(rules_.rule(pair.inner).name),
                " is not known to join", no_term);
  }

  Store& store_;
  const Syntax& syntax_;
  const RuleIndex& rules_;
  Budget& step_budget_;
  bool has_comparisons_;
  std::string repetition_; ///< empty if the rules are left-linear
  std::vector<CriticalPair> pairs_;
  bool has_all_pairs_ = false;
  std::string obstacle_; ///< to the proof that deals with conditions on terms
};

} // namespace

Confluence judge_confluence(Store& store, const Syntax& syntax, std::span<const Rule> rules,
                            ConfluenceQuestion question, Budget& step_budget) {
  const RuleIndex index(store, rules, RuleIndex::Hints::erased);
  if (Message fault = find_non_pattern(index); !fault.empty())
    return {Confluence::Answer::maybe, std::move(fault), std::nullopt, {}};
  return ConfluenceJudge(store, syntax, index, step_budget).run(question);
}

bool is_development_closed(const Syntax& syntax, std::span<const Rule> rules, Work work) {
  Store store;
  const RuleIndex index(store, rules, RuleIndex::Hints::erased);
  Budget steps;
  return ConfluenceJudge(store, syntax, index, steps).proves_by_developments(work);
}

} // namespace codb
