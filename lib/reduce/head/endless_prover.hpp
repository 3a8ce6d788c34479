#pragma once

#include "base/failure.hpp"
#include "reduce/head/wildcards.hpp"

namespace codb {

/// Looks for a proof that a lambda term has no normal form.
///
/// It builds a graph of *needs*: a term has a normal form only if its head reducts do, and then its
/// head's arguments. If that graph has a cycle, or reaches an unsolvable term, there is none. So
/// `Y (cons 1)` is caught, which needs itself as an argument.
///
/// To see through an argument that grows at each call, a recursive call is also tried with
/// Wildcards for its arguments: what goes on for ever without looking at them does so with any.
class EndlessProver {
public:
  EndlessProver(Store& store, Term term);

  /// Works on until about `total` has been done in all. Throws the proof, as a Failure.
  void advance_to(Work total);

private:
  using Place = std::uint32_t; ///< a vertex of the graph

  struct Need {
    Place of;
    Place needed;
  };

  void explore(Place place);
  void add_generalised_calls(Place place, const HeadForm& call);
  void add_need(Place place, Term needed);
  [[nodiscard]] bool has_cycle() const;
  [[nodiscard]] Work work_done() const {
    return reducer_.work_done() + needs_.size() + arguments_passed_;
  }
  [[nodiscard]] Term term_at(Place place) const {
    return whole(places_.entries()[place].key, supports_[place]);
  }

  Store& store_;
  Budget steps_;
  HeadReducer reducer_;
  Wildcards wildcards_;
  HashMap<NodeId, Place> places_;
  Buffer<Width> supports_; ///< by place
  Buffer<Need> needs_;     ///< in order of `of`
  Place explored_ = 0;
  Work arguments_passed_ = 0;
  std::size_t needs_checked_ = 0;
};

/// Throws the proof that `term` has no normal form, if about `work` finds one.
void refuse_if_endless(Store& store, Term term, Work work = 20'000);

} // namespace codb
