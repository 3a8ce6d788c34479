#pragma once

#include "reason/possible_redexes.hpp"
#include "reason/unknowns.hpp"
#include "reduce/normalise.hpp"

namespace codb::derive {

/// What a description's rewrite rules can do to terms that have unknowns. The terms are resolved.
///
/// A term is *unsettled* if an image for one of its unknowns could make a redex that is not within
/// that image. With a rule for `plus(z, y)`, both `plus(?m, z)` and `?f[z]` are unsettled, but
/// `s(?m)`, `plus(c, ?m)` and `lam(x. ?f[x])` are not.
class Rewriting {
public:
  /// How long to go on rewriting an unsettled term, which may have no normal form though each of
  /// its instances has one: `fact(?n)` can unfold for ever.
  enum class Persistence : std::uint8_t { brief, to_the_limit };

  Rewriting(Unknowns& unknowns, const Reduction& reduction, Budget& steps);

  [[nodiscard]] bool has_rules() const { return !rules_.empty(); }
  /// Whether a rule might apply at the root, now or after any images and steps below it.
  [[nodiscard]] bool may_become_redex(NodeId node) { return has_rules() && redexes_.at_root(node); }
  /// Whether it is an unknown that is given distinct variables, none of which is in its home.
  [[nodiscard]] bool is_pattern(Term term);
  /// The answers are cached until `forget_unknowns`, which must follow any change to the unknowns.
  [[nodiscard]] bool is_unsettled(Term term);
  void forget_unknowns();

  /// For a term that is settled.
  [[nodiscard]] Term normal_form(Term term);
  /// Takes only steps that are right whatever the unknowns become.
  [[nodiscard]] Term simplified(Term term, Persistence persistence);

  void show_roots(Compaction& compaction) {
    redexes_.show_roots(compaction);
    forget_unknowns();
  }

private:
  [[nodiscard]] bool is_stuck(NodeId root);
  [[nodiscard]] std::optional<bool> known_to_be_unsettled(Term term);

  Unknowns& unknowns_;
  Store& store_;
  Reduction reduction_; ///< whose strategy reaches normal forms
  Budget& steps_;
  std::span<const Rule> rules_;
  /// Whether a step on a term with unknowns is right for whatever they become.
  bool may_rewrite_open_terms_;
  PossibleRedexes redexes_;
  HashMap<TermKey, bool> unsettled_;
  Buffer<Term> path_;
  std::vector<Term> spine_;
};

} // namespace codb::derive
