#pragma once

#include "reason/cases/judge.hpp"

namespace codb::cases {

/// A property, ready to be tried on cases. Its two goals have the same unknowns.
class Claim {
public:
  /// `most_steps` is for each verdict on a goal.
  Claim(Store& store, const Goal& premises, const Goal& conclusion, std::uint64_t most_steps)
      : premises_(store, premises, most_steps), conclusion_(store, conclusion, most_steps) {}

  /// Of the property, for a case whose generator has given `on_premises`. Nothing, if the premises
  /// prove not to hold. It `fails` only once the ordinary search has derived them too.
  [[nodiscard]] std::optional<Verdict> verdict_on(std::span<const Term> terms,
                                                  Verdict on_premises) {
    const bool is_checked = on_premises == Verdict::undecided;
    if (is_checked) on_premises = premises_.verdict_on(terms);
    if (on_premises == Verdict::holds) {
      const Verdict verdict = conclusion_.verdict_on(terms);
      if (verdict != Verdict::fails) return verdict;
      if (!is_checked) on_premises = premises_.verdict_on(terms);
      if (on_premises == Verdict::holds) return Verdict::fails;
    }
    return on_premises == Verdict::fails ? std::nullopt : std::optional(on_premises);
  }

  [[nodiscard]] Judge& premises() { return premises_; }
  [[nodiscard]] Judge& conclusion() { return conclusion_; }
  [[nodiscard]] std::uint64_t steps() { return premises_.steps() + conclusion_.steps(); }

private:
  Judge premises_;
  Judge conclusion_;
};

} // namespace codb::cases
