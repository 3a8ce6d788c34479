#pragma once

#include "reason/cases/goal_search.hpp"
#include "reason/generate/random.hpp"
#include "reason/generate/sites.hpp"

namespace codb::cases {

/// Makes the start of a new case from an old one. Some part of a term becomes a blank, or is moved,
/// and the search then fills in what makes the premises hold again.
class Variations {
public:
  enum class Aim : std::uint8_t { smaller, different };

  /// `variables` are the goal's unknowns. All the arguments must outlive it.
  Variations(Store& store, const Syntax& syntax, const Scope& variables, Random& random)
      : store_(store), syntax_(syntax), variables_(variables), random_(random),
        sites_(store, syntax) {}

  /// `terms` are closed. The later ones often follow from the one that changes, so they are left
  /// open.
  [[nodiscard]] Given of(std::span<const Term> terms, Aim aim, Unknowns& unknowns);

private:
  [[nodiscard]] std::uint32_t random_site();
  void move_part(Term& term, Aim aim);
  void open_other_sorts(Term& term, std::uint32_t spared);
  [[nodiscard]] Term wrapped(std::uint32_t site);
  [[nodiscard]] Term blank(Sort sort, Width scope);

  Store& store_;
  const Syntax& syntax_;
  const Scope& variables_;
  Random& random_;
  Sites sites_;
  Unknowns* unknowns_ = nullptr; ///< of the present call
  std::vector<Term> spine_;
};

} // namespace codb::cases
