#pragma once

#include "reason/possible_redexes.hpp"
#include "reason/unknowns.hpp"
#include "reduce/normalise.hpp"

namespace codb {

/// Reduces terms that have unknowns: by beta and perhaps eta, or by a description's rules. It takes
/// only steps that are right whatever the unknowns become. Whatever reduces throws Failure at a
/// limit, or where a term is proved to loop.
class Conversion {
public:
  /// `reduction` must reach normal forms.
  Conversion(Unknowns& unknowns, const Reduction& reduction, Budget& steps);

  [[nodiscard]] bool has_rules() const { return reduction_.rules.has_value(); }
  [[nodiscard]] bool has_eta() const { return reduction_.eta && !has_rules(); }

  /// False only if the root stays as it is, whatever happens below it and to the unknowns.
  [[nodiscard]] bool may_reduce(NodeId node) { return redexes_.at_root(node); }
  /// Likewise for every subterm.
  [[nodiscard]] bool may_reduce_within(NodeId node) { return redexes_.anywhere_in(node); }

  /// Reduced until its root is rigid, or is an open unknown, or is stuck on one as `?f x` is.
  [[nodiscard]] Term head_normal_form(Term term);
  /// Resolved, and reduced as far as the open unknowns allow.
  [[nodiscard]] Term normal_form(Term term);
  /// Resolved, and in normal form if that takes little work. It is for messages.
  [[nodiscard]] Term tidied(Term term);

private:
  [[nodiscard]] Term rewritten(Term term);
  [[nodiscard]] Term beta_normal_form(Term term);
  [[nodiscard]] Term with_variables_for_unknowns(Term term, std::vector<Term>& images);
  [[nodiscard]] Term normalised(Term term, const Reduction& reduction);

  Unknowns& unknowns_;
  Store& store_;
  Reduction reduction_;
  Budget& steps_;
  Substituter substituter_;
  GraphRewriter eta_contractions_;
  PossibleRedexes redexes_;
  std::optional<std::vector<Rule>> rules_for_open_terms_;
  std::uint64_t head_steps_ = 0;
  std::uint64_t head_steps_before_doubt_ = 1000;
  Buffer<Term> arguments_;
};

} // namespace codb
