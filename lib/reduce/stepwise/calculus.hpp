#pragma once

#include "reduce/rules/match.hpp"
#include "term/collector.hpp"
#include "term/substitution.hpp"

#include <string_view>

namespace codb {

/// A set of reduction rules, as the stepper sees it.
class Calculus {
public:
  explicit Calculus(Store& store) : store_(store), substituter_(store) {}
  Calculus(const Calculus&) = delete;
  Calculus& operator=(const Calculus&) = delete;
  virtual ~Calculus() = default;

  /// Looks at the root of `term` only.
  [[nodiscard]] virtual Match match(Term term) = 0;
  /// For the term that `match` has just found to be a redex.
  [[nodiscard]] virtual Term contract(Term redex) = 0;
  [[nodiscard]] virtual std::string_view matched_rule() const = 0;
  /// For a redex that is the body of `binder`, which is the left side of `pair`: whether it may be
  /// left for `contract` to deal with along with that pair. See LetChainBeta.
  [[nodiscard]] virtual bool may_postpone(Term /*redex*/, NodeId /*binder*/,
                                          NodeId /*pair*/) const {
    return false;
  }

  /// The term of a condition whose normal form is needed. Its scope is the support of the term
  /// that is being matched.
  [[nodiscard]] virtual Term awaited_term() const { return {}; }
  /// Goes on with the latest match that awaits a normal form. Others may have come in between.
  [[nodiscard]] virtual Match resume(Term) { return {}; }
  /// The rule of that match.
  [[nodiscard]] virtual std::string_view awaiting_rule() const { return {}; }

  /// How deep below a redex's root a rule looks, and so how far up a step can make a new redex.
  [[nodiscard]] virtual std::uint32_t reach() const = 0;
  /// The same, for a step whose result has this label at its root.
  [[nodiscard]] virtual std::uint32_t reach_for(Label) const { return reach(); }
  /// True only if no redex is at or below `node`.
  [[nodiscard]] virtual bool is_surely_normal(NodeId node) const {
    return node == NodeId::variable;
  }

  /// Visits the nodes that it keeps from one step to the next.
  virtual void show_roots(Compaction&) {}

  [[nodiscard]] std::uint64_t visits() const { return substituter_.visits(); }

protected:
  [[nodiscard]] Store& store() const { return store_; }
  [[nodiscard]] Substituter& substituter() { return substituter_; }

private:
  Store& store_;
  Substituter substituter_;
};

} // namespace codb
