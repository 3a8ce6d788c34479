#include "reduce/rules/rule_index.hpp"

namespace codb {

RuleIndex::RuleIndex(Store& store, std::span<const Rule> rules, Hints hints)
    : store_(store), rules_(rules), cache_(rules.size()) {
  if (hints == Hints::erased) eraser_.emplace(store);
}

/// A small term has few heads, and a scan for each is cheapest. After many such scans, one last
/// pass groups all the rules that are left, so the total is never quadratic.
void RuleIndex::gather(std::size_t head) const {
  constexpr std::size_t most_scans = 32;
  const auto group_of = [&](std::size_t label) -> Group& {
    if (label >= groups_.size()) groups_.resize(label + 1);
    return groups_[label];
  };
  const std::size_t earlier = heads_gathered_++;
  for (RuleNumber number = 0; earlier <= most_scans && number < size(); ++number) {
    const std::size_t own = rules_[number].sides.steps.front().operand;
    if (own != head && earlier < most_scans) continue;
    if (Group& group = group_of(own); !group.is_complete) group.rules.push_back(number);
  }
  group_of(head).is_complete = true;
}

void RuleIndex::convert(RuleNumber number) const {
  const Rule& rule = rules_[number];
  std::vector<Term> sides =
      to_co_de_bruijn(store_, rule.sides, static_cast<Width>(rule.metavariables.size()));
  for (Term& side : sides) side.node = eraser_ ? eraser_->erase(side.node) : side.node;
  StoredRule stored{rule, std::move(sides)};
  for (std::size_t at = 0; at < rule.conditions.size(); ++at) {
    if (!rule.conditions[at].has_pattern()) continue;
    stored.patterns.resize(at);
    stored.patterns.push_back(std::make_unique<ConditionPattern>(
        pattern_of(store_, rule, stored.sides, rule.conditions[at],
                   [this](Label label) { return is_defined(label); })));
  }
  cache_[number] = &converted_.emplace_front(CachedRule{std::move(stored)});
}

void RuleIndex::show_roots(Compaction& compaction) {
  for (CachedRule& rule : converted_) {
    compaction.visit_each(rule.stored.sides);
    if (rule.pattern) rule.pattern->show_roots(compaction);
    for (const std::unique_ptr<ConditionPattern>& pattern : rule.stored.patterns) {
      if (pattern) pattern->show_roots(compaction);
    }
  }
  if (eraser_) eraser_->forget();
}

} // namespace codb
