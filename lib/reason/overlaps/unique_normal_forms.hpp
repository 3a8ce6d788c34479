#pragma once

#include "language/rule.hpp"

#include <span>

namespace codb {

/// The outcome of trying to prove that no term has two normal forms, whichever redexes are chosen,
/// and whichever of the rules that apply to them.
struct Uniqueness {
  /// What stands in the way of a proof, in a line that names the rules. Empty if there is a proof.
  std::string obstacle;

  [[nodiscard]] bool is_proved() const { return obstacle.empty(); }
};

/// Left sides must be patterns. The work is bounded, and running out of it is an obstacle.
[[nodiscard]] Uniqueness prove_unique_normal_forms(std::span<const Rule> rules);

/// A stricter version, which accepts only those arguments that also prove confluence.
[[nodiscard]] Uniqueness prove_unique_by_confluence(std::span<const Rule> rules);

} // namespace codb
