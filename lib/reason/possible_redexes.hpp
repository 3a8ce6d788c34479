#pragma once

#include "reduce/rules/rule_index.hpp"

namespace codb {

/// Says where a term with unknowns may have redexes, once the unknowns are solved and the parts
/// below are reduced. With a rule for `plus(z, y)`, `plus(?m, z)` may become one, but `plus(c, ?m)`
/// never does. It compares only constructors and data, so only its "no" is certain.
class PossibleRedexes {
public:
  /// `rules` must outlive this. In the lambda calculus there are none, and it looks for beta.
  PossibleRedexes(Store& store, std::span<const Rule> rules)
      : store_(store), rules_(store, rules) {}

  [[nodiscard]] bool at_root(NodeId node) { return where_in(node) == Where::at_root; }
  [[nodiscard]] bool anywhere_in(NodeId node) { return where_in(node) != Where::nowhere; }
  /// Whether a rule may match `node` as it stands, with each unknown taken for a constructor.
  [[nodiscard]] bool at_root_now(NodeId node) { return may_match(node, When::now); }
  /// Whether this rule may match `node` once its unknowns are solved, with nothing reduced.
  [[nodiscard]] bool may_match_instance(RuleNumber rule, NodeId node) {
    return may_match(rules_.sides(rule).front().node, node, When::solved);
  }

  void show_roots(Compaction& compaction) {
    rules_.show_roots(compaction);
    compaction.visit_keys(cache_);
  }

private:
  enum class Where : std::uint8_t { unseen, nowhere, below_root, at_root };
  enum class When : std::uint8_t { now, solved, ever };
  struct Comparison {
    NodeId pattern;
    NodeId node;
  };

  [[nodiscard]] Where where_in(NodeId root);
  [[nodiscard]] bool may_change(NodeId node) const;
  [[nodiscard]] bool may_match(NodeId root, When when);
  [[nodiscard]] bool may_match(NodeId left_side, NodeId root, When when);

  Store& store_;
  RuleIndex rules_;
  NodeTable<Where> cache_{Where::unseen};
  Buffer<Comparison> waiting_;
};

} // namespace codb
