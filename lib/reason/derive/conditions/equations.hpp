#pragma once

#include "reason/derive/conditions/rewriting.hpp"
#include "reason/unify/unifier.hpp"

namespace codb::derive {

/// Solves a condition `a == b` up to the description's rewrite rules. The unifier knows nothing of
/// rewriting, so it gets only the parts of an equation that are settled (see Rewriting): of `p(?a,
/// plus(?b, z)) == p(z, ?c)`, just `?a == z`.
class Equations {
public:
  using Persistence = Rewriting::Persistence;

  enum class Outcome : std::uint8_t {
    identical,
    unified,
    unsettled, ///< all that is settled has been unified, but some parts are not
    different,
  };

  Equations(Unknowns& unknowns, Unifier& unifier, const Reduction& reduction, Budget& steps)
      : unknowns_(unknowns), store_(unknowns.store()), unifier_(unifier),
        rewriting_(unknowns, reduction, steps), hints_(store_) {}

  [[nodiscard]] bool has_rules() const { return rewriting_.has_rules(); }

  /// If the outcome is `unsettled`, then `equation` has become a resolved one that means the same.
  [[nodiscard]] Outcome solve(Equation& equation, Persistence persistence);
  /// What `solve` would say. It solves no unknown, and always leaves `equation` resolved.
  [[nodiscard]] Outcome test(Equation& equation, Persistence persistence);
  /// Why `solve` last said `different`.
  [[nodiscard]] Unification failure() const { return failure_; }

  // For the end of a derivation, when no more images will come. Both take equations that `solve`
  // has left unsettled, and say whether they have solved an unknown.

  /// Solves parts such as `?r == plus(?m, z)`, where that loses no solution.
  [[nodiscard]] bool assign_unsettled(std::span<const Equation> equations);
  /// Unifies parts as they stand, as in `plus(?m, z) == plus(?n, z)`. That is right if it
  /// succeeds, but rewriting may allow other solutions.
  [[nodiscard]] bool unify_unsettled(std::span<const Equation> equations);

  void show_roots(Compaction& compaction) {
    rewriting_.show_roots(compaction);
    hints_.forget();
  }

private:
  void simplify(Equation& equation, Persistence persistence);
  [[nodiscard]] Outcome solve_simplified(Equation& equation, Persistence persistence);
  void split(std::span<const Equation> equations);
  void sort_part(Equation part);
  [[nodiscard]] bool push_arguments(const Equation& equation);
  void drop_common_context(Equation& equation);
  [[nodiscard]] Unification unify_all(std::span<const Equation> parts);
  [[nodiscard]] bool assign(const Equation& assignment);
  [[nodiscard]] bool are_same(const Equation& equation);

  Unknowns& unknowns_;
  Store& store_;
  Unifier& unifier_;
  Rewriting rewriting_;
  HintEraser hints_;
  Unification failure_ = Unification::clash;
  Buffer<Equation> parts_;     ///< that `split` has yet to look at
  Buffer<Equation> settled_;   ///< what it has found
  Buffer<Equation> unsettled_; ///< likewise
  Buffer<ArgumentPair> arguments_;
  Buffer<Unknown> found_;
};

} // namespace codb::derive
