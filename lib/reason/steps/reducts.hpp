#pragma once

#include "reason/steps/successors.hpp"

namespace codb {

/// A search through the terms that one term reduces to. It holds those found so far, each once up
/// to alpha-equivalence and with the step that first reached it. To *expand* a term is to add its
/// successors. The caller chooses the order, and when to stop.
class Reducts {
public:
  /// Terms are numbered in the order in which they are found, from 0 for the start.
  using Place = std::uint32_t;

  /// An order in which to expand terms. A search may mix them.
  enum class Frontier : std::uint8_t {
    oldest,   ///< breadth first, which reaches every reduct in the end
    smallest, ///< which finds a short normal form among terms that grow
    leftmost, ///< the first new successor of the term last expanded, as the normal order would go
  };

  Reducts(Successors& successors, Term start);

  /// The next term in that order, which another order may have had expanded already.
  [[nodiscard]] std::optional<Place> next(Frontier frontier);
  /// Gives a term's steps, as `Successors::of` does, and adds their results, but for those that
  /// `admits` refuses. Nothing if the term has been expanded before.
  std::optional<Successors::Found> expand(Place place, std::size_t most_steps,
                                          const std::function<bool(Term)>& admits = {});
  /// A quick look for normal forms and common reducts: expands `effort` terms by the leftmost steps
  /// and as many of the smallest, but none that has grown very large.
  void explore(std::size_t effort);

  [[nodiscard]] Place size() const { return static_cast<Place>(reducts_.size()); }
  [[nodiscard]] Term operator[](Place place) const { return reducts_[place].term; }
  [[nodiscard]] std::optional<Place> place_of(Term term);
  /// Whether they have a term in common.
  [[nodiscard]] bool meets(const Reducts& other) const;
  /// Of the terms that have been expanded.
  [[nodiscard]] std::span<const Term> normal_forms() const { return normal_forms_; }
  /// The steps from the start to a term that has been found.
  [[nodiscard]] std::vector<RewriteStep> path_to(Term term);

private:
  struct Reduct {
    Term term;
    Place parent;
    RuleNumber rule;
    /// Where the step's position ends in `positions_`. It starts where that of the last term ends.
    std::size_t position_end;
    bool is_expanded;
  };

  [[nodiscard]] TermKey key_of(Term term) {
    return TermKey({hints_.erase(term.node), term.thinning});
  }

  Successors& successors_;
  HintEraser hints_;
  Buffer<Reduct> reducts_;
  Buffer<std::uint32_t> positions_;
  HashMap<TermKey, Place> places_;
  Buffer<Term> normal_forms_;
  Place oldest_ = 0;
  Buffer<std::uint64_t> smallest_; ///< a heap of sizes, each with a place in its low half
  std::optional<Place> leftmost_ = 0;
};

} // namespace codb
