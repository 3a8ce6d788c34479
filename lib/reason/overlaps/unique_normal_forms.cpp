#include "reason/overlaps/unique_normal_forms.hpp"

#include "reason/overlaps/exclusion.hpp"
#include "reason/overlaps/linearisation.hpp"
#include "reason/overlaps/overlaps.hpp"
#include "reason/overlaps/redundancy.hpp"
#include "reason/overlaps/stable_patterns.hpp"

#include <algorithm>

// Redundant rules are set aside, and so are overlaps whose conditions on data cannot hold. Then one
// of these theorems must apply.
//
// 1. Left-linear rules whose overlaps are trivial are confluent (van Oostrom and van Raamsdonk).
//    That still holds with conditions that survive rewriting and substitution, as `==` does when it
//    is read as convertibility (Bergstra and Klop).
// 2. Overlaps may also be excluded by conditions on terms, by induction on how deeply conditions
//    nest (Suzuki, Middeldorp and Ida; Sternagel and Sternagel). That needs every comparison of
//    normal forms to keep its answer. So if a rule substitutes, each must be `==` with a constant,
//    or with a stable pattern. Only this theorem allows for conditions that have patterns.
// 3. Rules that repeat a metavariable have unique normal forms if they have no overlap even when
//    linearised (Klop and de Vrijer; Mano and Ogawa), since a repetition is then a condition as
//    in 1.
//
// Confluence itself rules out 3, and needs comparisons to keep their answers in 1 too: `t == t`
// stops holding if `t` is given a part that has no normal form. So does `t == pair(l, _)`.
namespace codb {
namespace {

/// Some tens of milliseconds.
constexpr Work work_on_uniqueness = 2'000'000;

/// Whether `term` gives one of its metavariables anything but distinct bound variables.
bool substitutes_in(const Store& store, Term term) {
  std::vector<Term> waiting{term};
  Buffer<Term> spine;
  while (!waiting.empty()) {
    const Term part = waiting.back();
    waiting.pop_back();
    if (!store.has_spine(part.node)) continue;
    if (store.shape(part.node) == Shape::binder) {
      waiting.push_back(body_of(store, part));
    } else if (store.label(part.node) != Label::spine ||
               number_of(head_of(store, part)) >= term.scope()) {
      waiting.insert(waiting.end(), {left_of(store, part), right_of(store, part)});
    } else {
      spine.clear();
      add_members(store, right_of(store, part), spine);
      Thinning taken = resize(Thinning::identity(term.scope()), part.scope());
      for (const Term argument : spine) {
        const auto given = variable_given(store, argument);
        if (!given || taken.keeps(*given)) return true;
        taken = unite(taken, Thinning::only(*given, part.scope()));
      }
    }
  }
  return false;
}

class UniquenessProver {
public:
  explicit UniquenessProver(std::span<const Rule> rules)
      : rules_(store_, rules, RuleIndex::Hints::erased), redundancy_(store_, rules_, work_budget_),
        repeated_(rules.size()) {
    for (std::size_t at = 0; at < rules.size(); ++at) {
      std::optional<Linearised> linear = linearise(rules[at]);
      if (!linear) continue;
      if (linearised_.empty()) linearised_.assign(rules.begin(), rules.end());
      linearised_[at] = std::move(linear->rule);
      repeated_[at] = std::move(linear->repeated);
    }
  }

  // These two return what prevents a proof, or the empty string if there is a proof.

  std::string find_obstacle_to_confluence() {
    relies_on_comparisons_ = true;
    wants_confluence_ = true;
    std::string obstacle = "the rules take too long to check for overlaps";
    work_budget_.covers([&] {
      std::string found = find_obstacle();
      obstacle = found.empty() && non_linear_ ? repetition_in(*non_linear_) : std::move(found);
    });
    return obstacle;
  }

  std::string find_obstacle() {
    non_linear_ = first_needed([&](RuleNumber number) { return !repeated_[number].empty(); });
    std::optional<RuleIndex> linear;
    std::string obstacle;
    if (!linearised_.empty()) linear.emplace(store_, linearised_, RuleIndex::Hints::erased);
    for_each_overlap(store_, linear ? *linear : rules_, work_budget_, [&](const Overlap& overlap) {
      obstacle = obstacle_in(overlap);
      return obstacle.empty();
    });
    return obstacle.empty() ? obstacle_in_conditions() : obstacle;
  }

private:
  /// The first rule that `is_awkward` and cannot be set aside.
  std::optional<RuleNumber> first_needed(const std::function<bool(RuleNumber)>& is_awkward) {
    for (RuleNumber number = 0; number < rules_.size(); ++number) {
      if (is_awkward(number) && !redundancy_.set_aside(number)) return number;
    }
    return std::nullopt;
  }

  std::string obstacle_in(const Overlap& overlap) {
    if (redundancy_.is_set_aside(overlap.outer) || redundancy_.is_set_aside(overlap.inner) ||
        data_exclude(store_, overlap.constraints, work_budget_)) {
      return {};
    }
    const bool is_excluded =
        !overlap.is_trivial() && terms_exclude(store_, rules_, overlap, work_budget_);
    const bool is_harmless = overlap.is_trivial() || is_excluded;
    if (is_harmless && !non_linear_) {
      relies_on_comparisons_ = relies_on_comparisons_ || is_excluded;
      return {};
    }
    if (redundancy_.set_aside(overlap.outer) || redundancy_.set_aside(overlap.inner)) return {};
    for (const RuleNumber number : {overlap.outer, overlap.inner}) {
      if (!repeated_[number].empty())
        return join(repetition_in(number), ", and apart from that ", text_of(overlap));
    }
    return is_harmless ? join(repetition_in(*non_linear_), ", and ", text_of(overlap))
                       : text_of(overlap);
  }

  /// The first needed rule with a condition on terms, given with its place, that `is_awkward`.
  std::optional<RuleNumber> first_comparing(
      const std::function<bool(RuleNumber, std::size_t, const Condition&)>& is_awkward) {
    return first_needed([&](RuleNumber number) {
      const std::vector<Condition>& conditions = rules_.rule(number).conditions;
      for (std::size_t at = 0; at < conditions.size(); ++at) {
        if (conditions[at].first_term && is_awkward(number, at, conditions[at])) return true;
      }
      return false;
    });
  }

  /// For an `==`: whether it goes on holding when terms are put for variables.
  bool survives_substitution(RuleNumber number, std::size_t place, const Condition& condition) {
    if (!condition.has_pattern()) {
      const std::span<const Term> sides = rules_.sides(number);
      return is_constant_value(store_, rules_, sides[condition.subject_side()]) ||
             is_constant_value(store_, rules_, sides[condition.pattern_side()]);
    }
    const auto is_datum = [&](Level level) {
      return is_data(rules_.rule(number).metavariables[number_of(level)].kind.result);
    };
    return is_stable_pattern(rules_, number, place) &&
           (!wants_confluence_ || std::ranges::all_of(condition.fresh, is_datum));
  }

  std::string obstacle_in_conditions() {
    std::optional<RuleNumber> fragile =
        first_comparing([](RuleNumber, std::size_t, const Condition& condition) {
          return condition.relation != Relation::equal;
        });
    const std::string_view relation = fragile ? "'!='" : "'=='";
    const std::optional<RuleNumber> matching =
        first_comparing([](RuleNumber, std::size_t, const Condition& condition) {
          return condition.has_pattern();
        });
    if (!fragile && non_linear_) fragile = matching;
    if (!fragile && (relies_on_comparisons_ || matching)) {
      fragile = first_comparing([&](RuleNumber number, std::size_t at, const Condition& condition) {
        return !survives_substitution(number, at, condition);
      });
    }
    if (!fragile) return {};
    const std::string comparison =
        join("the rule ", name(*fragile), " compares terms by ", relation, ", and ");
    if (non_linear_) return comparison + repetition_in(*non_linear_);
    const auto substituting = first_needed([&](RuleNumber number) {
      return std::ranges::any_of(rules_.sides(number).subspan(1),
                                 [&](Term side) { return substitutes_in(store_, side); });
    });
    if (!substituting) return {};
    return join(comparison, "the rule ", name(*substituting), " may substitute into them");
  }

  [[nodiscard]] std::string name(RuleNumber number) const {
    return quote(rules_.rule(number).name);
  }

  [[nodiscard]] std::string repetition_in(RuleNumber number) const {
    return join("the rule ", name(number), " repeats ", quote(repeated_[number]));
  }

  [[nodiscard]] std::string text_of(const Overlap& overlap) const {
    if (overlap.outer == overlap.inner)
      return join("the rule ", name(overlap.outer), " overlaps itself");
    if (overlap.position.empty())
      return join("the rules ", name(overlap.outer), " and ", name(overlap.inner), " overlap");
    return join("the rule ", name(overlap.inner), " overlaps a part of the rule ",
                name(overlap.outer));
  }

  Store store_;
  Budget work_budget_{{.work = work_on_uniqueness}};
  RuleIndex rules_;
  Redundancy redundancy_;
  std::vector<std::string> repeated_;
  std::vector<Rule> linearised_; ///< empty if all are linear as they are
  std::optional<RuleNumber> non_linear_;
  bool relies_on_comparisons_ = false;
  bool wants_confluence_ = false;
};

} // namespace

Uniqueness prove_unique_normal_forms(std::span<const Rule> rules) {
  try {
    return {UniquenessProver(rules).find_obstacle()};
  } catch (const Failure&) {
    return {"the rules take too long to check for overlaps"};
  }
}

Uniqueness prove_unique_by_confluence(std::span<const Rule> rules) {
  return {UniquenessProver(rules).find_obstacle_to_confluence()};
}

} // namespace codb
