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

/// What is asked of two values.
struct Demand {
  Term left;
  Term right;
  Orderings allowed;
};

/// Each constraint of one sort, both ways round.
std::vector<Demand> demands_of(std::span<const Constraint> constraints, bool on_data) {
  std::vector<Demand> demands;
  for (const auto& [relation, compares_data, left, right] : constraints) {
    if (compares_data != on_data) continue;
    const Orderings allowed = orderings_of(relation);
    demands.push_back({left, right, allowed});
    demands.push_back({right, left,
                       (allowed & alike) | ((allowed & smaller) != 0 ? larger : 0) |
                           ((allowed & larger) != 0 ? smaller : 0)});
  }
  return demands;
}

/// Whether all that is asked of the sides of `demand` leaves them no way to compare.
bool is_contradicted(const Demand& demand, std::span<const Demand> demands) {
  Orderings possible = demand.left == demand.right ? alike : any_ordering;
  for (const Demand& other : demands) {
    if (other.left == demand.left && other.right == demand.right) possible &= other.allowed;
  }
  return possible == 0;
}

bool allows(Orderings allowed, const Datum& left, const Datum& right) {
  if (left == right) return (allowed & alike) != 0;
  return (allowed & (left < right ? smaller : larger)) != 0;
}

/// Whether the comparisons of `subject` with literals leave it no value. If any number passes them
/// all, so does one at or beside a literal.
bool has_no_value(const Store& store, Term subject, std::span<const Demand> demands,
                  Budget& allowance) {
  const auto is_literal = [&](Term term) { return store.shape(term.node) == Shape::datum; };
  std::vector<Demand> bounds;
  std::ranges::copy_if(demands, std::back_inserter(bounds), [&](const Demand& demand) {
    return demand.left == subject && is_literal(demand.right);
  });
  allowance.add_work(bounds.size() * bounds.size());
  const auto passes = [&](const Datum& value) {
    return std::ranges::all_of(bounds, [&](const Demand& bound) {
      return allows(bound.allowed, value, store.datum(bound.right.node));
    });
  };
  if (is_literal(subject)) return !passes(store.datum(subject.node));
  for (const Demand& bound : bounds) {
    if (bound.allowed == alike) return !passes(store.datum(bound.right.node));
  }
  return !bounds.empty() && std::ranges::none_of(bounds, [&](const Demand& bound) {
    const auto* number = std::get_if<std::int64_t>(&store.datum(bound.right.node));
    return number == nullptr || passes(*number) || (*number > INT64_MIN && passes(*number - 1)) ||
           (*number < INT64_MAX && passes(*number + 1));
  });
}

/// Whether every instance keeps this root, however it is rewritten.
bool has_lasting_root(const Store& store, const RuleIndex& rules, NodeId node) {
  const Label label = store.label(node);
  return !has_variable_head(store, node) && label != unknown_label && label != arithmetic_label &&
         !rules.is_defined(label);
}

/// Whether two terms differ at a place that rewriting cannot reach.
bool are_apart(const Store& store, const RuleIndex& rules, Term one, Term other,
               Budget& allowance) {
  std::vector<std::array<Term, 2>> waiting{{one, other}};
  Buffer<Argument> arguments;
  while (!waiting.empty()) {
    allowance.add_work(1);
    const auto [left, right] = waiting.back();
    waiting.pop_back();
    if (left.node == right.node || !has_lasting_root(store, rules, left.node) ||
        !has_lasting_root(store, rules, right.node)) {
      continue;
    }
    if (store.shape(left.node) == Shape::datum || store.label(left.node) != store.label(right.node))
      return true;
    arguments.clear();
    const std::uint32_t count = add_arguments(store, left, arguments);
    if (add_arguments(store, right, arguments) != count) return true;
    for (std::uint32_t at = 0; at < count; ++at)
      waiting.push_back({arguments[at].body, arguments[count + at].body});
  }
  return false;
}

} // namespace

bool data_exclude(const Store& store, std::span<const Constraint> constraints, Budget& allowance) {
  const std::vector<Demand> demands = demands_of(constraints, true);
  allowance.add_work(demands.size() * demands.size());
  return std::ranges::any_of(demands, [&](const Demand& demand) {
    return is_contradicted(demand, demands) || has_no_value(store, demand.left, demands, allowance);
  });
}

bool terms_exclude(const Store& store, const RuleIndex& rules,
                   std::span<const Constraint> constraints, Budget& allowance) {
  const std::vector<Demand> demands = demands_of(constraints, false);
  allowance.add_work(demands.size() * demands.size());
  return std::ranges::any_of(demands, [&](const Demand& demand) {
    if (is_contradicted(demand, demands)) return true;
    if (demand.allowed != alike) return false;
    return are_apart(store, rules, demand.left, demand.right, allowance) ||
           std::ranges::any_of(demands, [&](const Demand& other) {
             return other.allowed == alike && other.left == demand.left &&
                    are_apart(store, rules, demand.right, other.right, allowance);
           });
  });
}

bool is_constant_value(const Store& store, const RuleIndex& rules, Term term) {
  if (!term.thinning.keeps_none()) return false;
  std::vector<NodeId> waiting{term.node};
  while (!waiting.empty()) {
    const NodeId node = waiting.back();
    waiting.pop_back();
    if (!has_lasting_root(store, rules, node)) return false;
    if (store.shape(node) == Shape::binder) waiting.push_back(store.body(node));
    if (store.shape(node) == Shape::pair)
      waiting.insert(waiting.end(), {store.left(node), store.right(node)});
  }
  return true;
}

} // namespace codb
