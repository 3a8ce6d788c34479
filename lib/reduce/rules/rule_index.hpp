#pragma once

#include "reduce/rules/condition_pattern.hpp"

#include <forward_list>
#include <memory>
#include <span>
#include <vector>

namespace codb {

/// A rule's place in its description, from 0.
using RuleNumber = std::uint32_t;

/// A rule with its terms in a store.
struct StoredRule {
  const Rule& rule;
  std::vector<Term> sides; ///< left, right, and then the terms of the conditions
  /// By condition, as far as the last that has one.
  std::vector<std::unique_ptr<ConditionPattern>> patterns{};
};

/// Finds rewrite rules by their head, the constructor at the root of the left side, and gives their
/// terms in one store. All work is put off until it is asked for, so a small term does not pay for
/// all of a large description. To find rules by more than the head, see DiscriminationTree.
class RuleIndex {
public:
  /// Whether binders keep the names that the rules give them. Proofs erase them, so that
  /// alpha-equivalent terms are one node.
  enum class Hints : std::uint8_t { kept, erased };

  /// `rules` must outlive this.
  RuleIndex(Store& store, std::span<const Rule> rules, Hints hints = Hints::kept);

  [[nodiscard]] RuleNumber size() const { return static_cast<RuleNumber>(rules_.size()); }
  [[nodiscard]] std::span<const Rule> all() const { return rules_; }
  [[nodiscard]] const Rule& rule(RuleNumber number) const { return rules_[number]; }

  /// In the order of the description.
  [[nodiscard]] std::span<const RuleNumber> with_head(Label label) const {
    const auto head = static_cast<std::size_t>(label);
    constexpr auto first = static_cast<std::size_t>(Label::first_described);
    if (head < first || head >= first + Syntax::most_constructors) return {};
    if (head >= groups_.size() || !groups_[head].is_complete) [[unlikely]]
      gather(head);
    return groups_[head].rules;
  }
  [[nodiscard]] bool is_defined(Label label) const { return !with_head(label).empty(); }

  // What these refer to lasts as long as the index.

  [[nodiscard]] const StoredRule& stored(RuleNumber number) const { return cached(number).stored; }
  [[nodiscard]] std::span<const Term> sides(RuleNumber number) const {
    return stored(number).sides;
  }
  /// The left side, for a Matcher. Throws Failure if it is not a higher-order pattern.
  [[nodiscard]] const Pattern& pattern(RuleNumber number) const {
    CachedRule& entry = cached(number);
    if (entry.pattern) return *entry.pattern;
    return entry.pattern.emplace(store_, entry.stored.sides.front(), rule(number).metavariables);
  }

  void show_roots(Compaction& compaction);

private:
  struct Group {
    bool is_complete = false;
    std::vector<RuleNumber> rules;
  };
  struct CachedRule {
    StoredRule stored;
    std::optional<Pattern> pattern{};
  };

  [[nodiscard]] CachedRule& cached(RuleNumber number) const {
    if (cache_[number] == nullptr) [[unlikely]]
      convert(number);
    return *cache_[number];
  }
  void convert(RuleNumber number) const;
  void gather(std::size_t head) const;

  Store& store_;
  std::span<const Rule> rules_;
  mutable std::vector<Group> groups_; ///< by head
  mutable std::size_t heads_gathered_ = 0;
  mutable std::forward_list<CachedRule> converted_;
  mutable std::vector<CachedRule*> cache_; ///< by rule; null until it is converted
  mutable std::optional<HintEraser> eraser_;
};

} // namespace codb
