#pragma once

#include "reduce/stepwise/calculus.hpp"
#include "term/lambda.hpp"

namespace codb {

/// The rule `(\x. t) s ~> t[s/x]`.
class Beta : public Calculus {
public:
  using Calculus::Calculus;

  [[nodiscard]] Match match(Term term) override { return {is_beta_redex(store(), term.node)}; }
  [[nodiscard]] Term contract(Term redex) override;
  [[nodiscard]] std::string_view matched_rule() const override { return "beta"; }
  [[nodiscard]] std::uint32_t reach() const override { return 1; }
  [[nodiscard]] bool is_surely_normal(NodeId node) const override {
    return !store().has_beta_redex(node);
  }
};

/// The rule `\x. f x ~> f`. It drops no free variable, so a redex never appears far above a step.
class Eta final : public Calculus {
public:
  using Calculus::Calculus;

  [[nodiscard]] Match match(Term term) override { return {is_eta_redex(store(), term.node)}; }
  [[nodiscard]] Term contract(Term redex) override;
  [[nodiscard]] std::string_view matched_rule() const override { return "eta"; }
  [[nodiscard]] std::uint32_t reach() const override { return 2; }
};

/// Contracts every eta-redex at once, at the cost of the graph. A beta-normal term stays so.
[[nodiscard]] Term eta_normal_form(Store& store, Term term);

} // namespace codb
