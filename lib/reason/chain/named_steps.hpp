#pragma once

#include "reason/steps/successors.hpp"
#include "term/syntax.hpp"

#include <functional>

namespace codb {

/// The steps that Elsa allows. In Elsa the names of binders matter, and no step renames one. So a
/// redex is *blocked* if its step would capture a variable, as in `(\x y. x) y`.
class NamedSteps {
public:
  enum class Choice : std::uint8_t { any_beta, any_eta, normal, applicative };

  NamedSteps(Store& store, const Scope& scope, Budget& budget);

  /// Gives `accept` the result of each step, until it returns true. Returns whether it did.
  bool try_steps(Term term, Choice choice, const std::function<bool(Term)>& accept);
  /// Whether the last search passed over a blocked redex.
  [[nodiscard]] bool has_met_capture() const { return has_met_capture_; }

private:
  /// False for a term that is no redex.
  [[nodiscard]] bool is_blocked(Term redex);

  Store& store_;
  Budget& budget_;
  Successors by_beta_;
  Successors with_eta_;
  Buffer<Hint> names_; ///< of the variables in scope, by level
  bool has_met_capture_ = false;
};

} // namespace codb
