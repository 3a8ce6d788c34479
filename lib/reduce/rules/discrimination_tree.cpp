#include "reduce/rules/discrimination_tree.hpp"

#include <algorithm>

namespace codb {

std::vector<FlatSubterm> flatterm_of(const Store& store, Term left_side) {
  constexpr std::uint32_t first_datum_code = std::uint32_t{UINT16_MAX} + 1;
  std::vector<FlatSubterm> flat;
  std::vector<FlatSubterm> waiting{{left_side, {}, 0, 0, 0}};
  Buffer<Argument> arguments;
  while (!waiting.empty()) {
    const auto place = static_cast<std::uint32_t>(flat.size());
    FlatSubterm& subterm = flat.emplace_back(waiting.back());
    waiting.pop_back();
    subterm.end = place + 1;
    const NodeId node = subterm.term.node;
    if (store.shape(node) == Shape::datum) {
      subterm.symbol.code = first_datum_code + number_of(node);
      continue;
    }
    // A bound variable's spine may hold redexes, but a metavariable's holds only variables.
    const bool is_variable = has_variable_head(store, node);
    if (is_variable && number_of(head_of(store, subterm.term)) < left_side.scope()) continue;
    const std::uint32_t arity = add_arguments(store, subterm.term, arguments);
    subterm.symbol = {static_cast<std::uint32_t>(is_variable ? Label::spine : store.label(node)),
                      arity};
    for (std::uint32_t at = arity; at-- > 0;)
      waiting.push_back({arguments.pop().body, {}, place, at, 0});
  }
  for (std::size_t at = flat.size(); at-- > 1;) {
    std::uint32_t& end = flat[flat[at].parent].end;
    end = std::max(end, flat[at].end);
  }
  return flat;
}

void DiscriminationTree::add(std::span<const FlatSubterm> left_side, RuleNumber rule) {
  std::uint32_t branch = 0;
  for (const FlatSubterm& subterm : left_side) {
    const auto fresh = static_cast<std::uint32_t>(branches_.size());
    const std::uint32_t child = edges_.find_or_add({branch, subterm.symbol}, fresh);
    if (child == fresh) {
      const std::uint32_t sibling = std::exchange(branches_[branch].first_child, fresh);
      branches_.push_back({subterm.symbol.arity, none, sibling});
    }
    branch = child;
  }
  branches_[branch].rules.push_back(rule);
}

std::vector<RuleNumber> DiscriminationTree::find(Query query, std::span<const FlatSubterm> term,
                                                 std::uint32_t root, Budget& budget) const {
  struct Cursor {
    std::uint32_t branch;
    std::uint32_t place;   ///< in `term`
    std::uint32_t to_skip; ///< whole subterms in the tree, for which a wildcard of `term` stands
  };
  std::vector<RuleNumber> found;
  std::vector<Cursor> waiting{{0, root, 0}};
  while (!waiting.empty()) {
    budget.add_work(1);
    const auto [branch, place, to_skip] = waiting.back();
    waiting.pop_back();
    if (to_skip > 0) {
      for (auto child = branches_[branch].first_child; child != none;
           child = branches_[child].sibling) {
        waiting.push_back({child, place, to_skip - 1 + branches_[child].arity});
      }
    } else if (place == term[root].end) {
      found.insert(found.end(), branches_[branch].rules.begin(), branches_[branch].rules.end());
    } else if (query == Query::unifiable && term[place].symbol.is_wildcard()) {
      waiting.push_back({branch, place + 1, 1});
    } else {
      if (const std::uint32_t* wildcard = edges_.find({branch, {}}))
        waiting.push_back({*wildcard, term[place].end, 0});
      if (term[place].symbol.is_wildcard()) continue;
      if (const std::uint32_t* same = edges_.find({branch, term[place].symbol}))
        waiting.push_back({*same, place + 1, 0});
    }
  }
  budget.add_work(found.size());
  return found;
}

} // namespace codb
