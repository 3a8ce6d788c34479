#pragma once

#include "reduce/rules/pattern.hpp"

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
};

/// Finds rewrite rules by their head, the constructor at the root of the left side, and gives their
/// terms in one store. A rule is converted when it is first asked for, so a small term does not pay
/// for all of a large description. To find rules by more than the head, see DiscriminationTree.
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
    if (head + 1 >= starts_.size()) return {};
    return {by_head_.data() + starts_[head], by_head_.data() + starts_[head + 1]};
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

private:
  struct CachedRule {
    StoredRule stored;
    std::optional<Pattern> pattern{};
  };

  [[nodiscard]] CachedRule& cached(RuleNumber number) const {
    if (!cache_[number]) [[unlikely]]
      convert(number);
    return *cache_[number];
  }
  void convert(RuleNumber number) const;

  Store& store_;
  std::span<const Rule> rules_;
  std::vector<RuleNumber> by_head_;   ///< all the rules, sorted by head
  std::vector<std::uint32_t> starts_; ///< for each label, where its rules start in `by_head_`
  mutable std::vector<std::unique_ptr<CachedRule>> cache_;
  mutable std::optional<HintEraser> eraser_;
};

} // namespace codb
