#include "reduce/rules/rule_index.hpp"

#include <numeric>

namespace codb {

/// A counting sort, since an index is made for each term of a batch.
RuleIndex::RuleIndex(Store& store, std::span<const Rule> rules, Hints hints)
    : store_(store), rules_(rules), by_head_(rules.size()), cache_(rules.size()) {
  if (hints == Hints::erased) eraser_.emplace(store);
  const auto head_of_rule = [](const Rule& rule) { return rule.sides.steps.front().operand; };
  std::size_t labels = 0;
  for (const Rule& rule : rules) labels = std::max<std::size_t>(labels, head_of_rule(rule) + 1);
  starts_.resize(labels + 1);
  for (const Rule& rule : rules) ++starts_[head_of_rule(rule)];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (RuleNumber number = size(); number-- > 0;)
    by_head_[--starts_[head_of_rule(rules[number])]] = number;
}

void RuleIndex::convert(RuleNumber number) const {
  const Rule& rule = rules_[number];
  std::vector<Term> sides =
      to_co_de_bruijn(store_, rule.sides, static_cast<Width>(rule.metavariables.size()));
  for (Term& side : sides) side.node = eraser_ ? eraser_->erase(side.node) : side.node;
  cache_[number] = std::make_unique<CachedRule>(CachedRule{{rule, std::move(sides)}});
}

} // namespace codb
