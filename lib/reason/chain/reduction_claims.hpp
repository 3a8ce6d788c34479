#pragma once

#include "reduce/normalise.hpp"

namespace codb {

/// What the steps of a chain are, and how far to search for them.
struct StepRules {
  /// The rules, eta and the engines' limit. Its own strategy is used only to compare normal forms.
  Reduction reduction;
  Strategy strategy = Strategy::automatic; ///< that takes each step; `automatic` for any redex
  std::uint64_t search_limit = 0;          ///< in steps
};

/// Judges claims that one term reduces to another. Either verdict is proved; without a proof, it
/// throws Failure.
class ReductionClaims {
public:
  ReductionClaims(Store& store, const StepRules& rules, std::vector<Effort>& efforts)
      : store_(store), rules_(rules), efforts_(efforts), hints_(store) {}

  enum class Reach : std::uint8_t {
    reached,
    unequal,   ///< the terms are not even convertible
    elsewhere, ///< no reduct is the target
  };

  /// The claim `from -> to`.
  [[nodiscard]] bool holds_in_one_step(Term from, Term to);
  /// The claim `from ->> to`.
  [[nodiscard]] Reach reach(Term from, Term to);
  /// Up to `most` different terms that one step gives, for a message.
  [[nodiscard]] std::vector<Term> some_results_of(Term term, std::size_t most);

private:
  /// Whether the engines show in so many steps, where 0 is any number, that a claim is false.
  using Refuter = std::function<bool(std::uint64_t steps)>;

  [[nodiscard]] Term bare(Term term) { return {hints_.erase(term.node), term.thinning}; }
  /// Whether `term` is proved to have no step by any rule, whatever the strategy.
  [[nodiscard]] bool is_normal(Term term);
  /// Nothing if the engines cannot tell within `limit`.
  [[nodiscard]] std::optional<bool> are_convertible(Term one, Term other, std::uint64_t limit);
  /// Without a refuter it takes only a short first look.
  [[nodiscard]] bool search(Term from, Term to, const Refuter& refutes);
  [[nodiscard]] bool search_graph(Term from, Term to, std::uint64_t limit);

  Store& store_;
  const StepRules& rules_;
  std::vector<Effort>& efforts_;
  HintEraser hints_;
};

} // namespace codb
