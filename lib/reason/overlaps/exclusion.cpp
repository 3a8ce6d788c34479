#include "reason/overlaps/exclusion.hpp"

#include <algorithm>
#include <array>

namespace codb {
namespace {

/// A set of the ways in which two values can compare.
using Orderings = unsigned;
constexpr Orderings smaller = 1;
constexpr Orderings alike = 2;
constexpr Orderings larger = 4;
constexpr Orderings any_ordering = smaller | alike | larger;

Orderings orderings_of(Relation relation) {
  switch (relation) {
  case Relation::equal: return alike;
  case Relation::unequal: return smaller | larger;
  case Relation::less: return smaller;
  case Relation::at_most: return smaller | alike;
  case Relation::greater: return larger;
  case Relation::at_least: return larger | alike;
  }
  return any_ordering;
}

/// What a condition says about how two values compare: `a <= b` allows smaller and alike.
struct OrderFact {
  Term left;
  Term right;
  Orderings allowed;
};

/// From the constraints on data, or else those on terms. `a < b` also gives `b > a`.
std::vector<OrderFact> order_facts_of(std::span<const Constraint> constraints, bool on_data) {
  std::vector<OrderFact> facts;
  for (const Constraint& constraint : constraints) {
    if (constraint.compares_data != on_data) continue;
    const Orderings allowed = orderings_of(constraint.relation);
    facts.push_back({constraint.left, constraint.right, allowed});
    facts.push_back({constraint.right, constraint.left,
                     (allowed & alike) | ((allowed & smaller) != 0 ? larger : 0) |
                         ((allowed & larger) != 0 ? smaller : 0)});
  }
  return facts;
}

/// Whether the facts about the two sides of `fact` together allow no ordering.
bool is_contradicted(const OrderFact& fact, std::span<const OrderFact> facts) {
  Orderings possible = fact.left == fact.right ? alike : any_ordering;
  for (const OrderFact& other : facts) {
    if (other.left == fact.left && other.right == fact.right) possible &= other.allowed;
  }
  return possible == 0;
}

bool allows(Orderings allowed, const Datum& left, const Datum& right) {
  if (left == right) return (allowed & alike) != 0;
  return (allowed & (left < right ? smaller : larger)) != 0;
}

/// Whether the comparisons of `subject` with literals leave it no value. If any number passes them
/// all, so does one at or beside a literal.
bool has_no_value(const Store& store, Term subject, std::span<const OrderFact> facts,
                  Budget& work_budget) {
  const auto is_literal = [&](Term term) { return store.shape(term.node) == Shape::datum; };
  std::vector<OrderFact> bounds;
  std::ranges::copy_if(facts, std::back_inserter(bounds), [&](const OrderFact& fact) {
    return fact.left == subject && is_literal(fact.right);
  });
  work_budget.add_work(bounds.size() * bounds.size());
  const auto passes = [&](const Datum& value) {
    return std::ranges::all_of(bounds, [&](const OrderFact& bound) {
      return allows(bound.allowed, value, store.datum(bound.right.node));
    });
  };
  if (is_literal(subject)) return !passes(store.datum(subject.node));
  for (const OrderFact& bound : bounds) {
    if (bound.allowed == alike) return !passes(store.datum(bound.right.node));
  }
  return !bounds.empty() && std::ranges::none_of(bounds, [&](const OrderFact& bound) {
    const auto* number = std::get_if<std::int64_t>(&store.datum(bound.right.node));
    return number == nullptr || passes(*number) || (*number > INT64_MIN && passes(*number - 1)) ||
           (*number < INT64_MAX && passes(*number + 1));
  });
}

/// Whether two terms differ at a place that rewriting cannot reach.
bool are_apart(const Store& store, const RuleIndex& rules, Term one, Term other,
               Budget& work_budget) {
  std::vector<std::array<Term, 2>> waiting{{one, other}};
  Buffer<ArgumentPair> arguments;
  while (!waiting.empty()) {
    work_budget.add_work(1);
    const auto [left, right] = waiting.back();
    waiting.pop_back();
    if (left.node == right.node || !has_rigid_root(store, rules, left.node) ||
        !has_rigid_root(store, rules, right.node)) {
      continue;
    }
    if (!pair_arguments(store, left, right, arguments)) return true;
    for (const ArgumentPair& both : arguments) waiting.push_back({both.left.body, both.right.body});
  }
  return false;
}

/// Whether a plain pattern matches the normal form of every instance of `term`.
bool always_matches(const Store& store, const RuleIndex& rules, Term pattern, Term term,
                    Budget& work_budget) {
  std::vector<std::array<Term, 2>> waiting{{pattern, term}};
  Buffer<ArgumentPair> arguments;
  while (!waiting.empty()) {
    work_budget.add_work(1);
    const auto [wanted, found] = waiting.back();
    waiting.pop_back();
    if (wanted == found) continue;
    if (store.label(wanted.node) == unknown_label) {
      const Thinning given = split(wanted.thinning, wanted.scope() - pattern.scope()).local;
      if (!given.keeps_all()) return false;
      continue;
    }
    if (!has_rigid_root(store, rules, wanted.node) || !has_rigid_root(store, rules, found.node) ||
        !pair_arguments(store, wanted, found, arguments)) {
      return false;
    }
    for (const ArgumentPair& both : arguments) waiting.push_back({both.left.body, both.right.body});
  }
  return true;
}

bool normal_forms_exclude(const Store& store, const RuleIndex& rules,
                          std::span<const Constraint> constraints, Budget& work_budget) {
  const std::vector<OrderFact> facts = order_facts_of(constraints, false);
  work_budget.add_work(facts.size() * facts.size());
  const auto must_match = [&](const Constraint& mismatch) {
    if (!mismatch.is_plain || mismatch.relation == Relation::equal) return false;
    return always_matches(store, rules, mismatch.right, mismatch.left, work_budget) ||
           std::ranges::any_of(facts, [&](const OrderFact& fact) {
             return fact.allowed == alike && fact.left == mismatch.left &&
                    always_matches(store, rules, mismatch.right, fact.right, work_budget);
           });
  };
  if (std::ranges::any_of(constraints, must_match)) return true;
  return std::ranges::any_of(facts, [&](const OrderFact& fact) {
    if (is_contradicted(fact, facts)) return true;
    if (fact.allowed != alike) return false;
    return are_apart(store, rules, fact.left, fact.right, work_budget) ||
           std::ranges::any_of(facts, [&](const OrderFact& other) {
             return other.allowed == alike && other.left == fact.left &&
                    are_apart(store, rules, fact.right, other.right, work_budget);
           });
  });
}

} // namespace

bool data_exclude(const Store& store, std::span<const Constraint> constraints,
                  Budget& work_budget) {
  const std::vector<OrderFact> facts = order_facts_of(constraints, true);
  work_budget.add_work(facts.size() * facts.size());
  return std::ranges::any_of(facts, [&](const OrderFact& fact) {
    return is_contradicted(fact, facts) || has_no_value(store, fact.left, facts, work_budget);
  });
}

bool terms_exclude(const Store& store, const RuleIndex& rules, const Overlap& overlap,
                   Budget& work_budget) {
  return normal_forms_exclude(store, rules, overlap.constraints, work_budget) ||
         normal_forms_exclude(store, rules, overlap.aligned_constraints, work_budget) ||
         data_exclude(store, overlap.aligned_constraints, work_budget);
}

bool has_rigid_root(const Store& store, const RuleIndex& rules, NodeId node) {
  const Label label = store.label(node);
  return !has_variable_head(store, node) && label != unknown_label && label != arithmetic_label &&
         !rules.is_defined(label);
}

bool is_constant_value(const Store& store, const RuleIndex& rules, Term term) {
  if (!term.thinning.keeps_none()) return false;
  std::vector<NodeId> waiting{term.node};
  while (!waiting.empty()) {
    const NodeId node = waiting.back();
    waiting.pop_back();
    if (!has_rigid_root(store, rules, node)) return false;
    if (store.shape(node) == Shape::binder) waiting.push_back(store.body(node));
    if (store.shape(node) == Shape::pair)
      waiting.insert(waiting.end(), {store.left(node), store.right(node)});
  }
  return true;
}

} // namespace codb
