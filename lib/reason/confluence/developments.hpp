#pragma once

#include "reason/steps/rewriter.hpp"

namespace codb {

/// A development contracts some of the redexes that a term has, all at once, and none that this
/// creates. Where they are too many or too deep, only some developments are found.
class Developments {
public:
  explicit Developments(Rewriter& rewriter) : rewriter_(rewriter), store_(rewriter.store()) {}

  /// The results, starting with `term` itself.
  [[nodiscard]] std::vector<Term> of(Term term) { return of(term, 0); }
  /// Whether a development of `from` is found that gives `to`.
  [[nodiscard]] bool lead(Term from, Term to);

private:
  [[nodiscard]] std::vector<Term> of(Term term, std::uint32_t depth);
  void add_contractions(Term term, std::uint32_t depth, std::vector<Term>& results);
  void for_each_choice(std::span<const Argument> parts, std::uint32_t depth,
                       const std::function<void(std::span<const Argument>)>& visit);
  [[nodiscard]] bool lead(Term from, Term to, std::uint32_t depth);

  Rewriter& rewriter_;
  Store& store_;
  HashMap<TermKey, std::uint32_t> places_;
  std::vector<std::vector<Term>> known_;
};

} // namespace codb
