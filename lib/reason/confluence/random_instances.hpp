#pragma once

#include "reason/unknowns.hpp"
#include "reduce/rules/rule_index.hpp"

#include <map>
#include <random>

namespace codb {

/// Draws small random instances of terms, in which to look for a counterexample to confluence. The
/// seed is fixed, so the same rules always get the same answer.
class RandomInstances {
public:
  RandomInstances(Store& store, const Syntax& syntax, const RuleIndex& rules);

  /// `term`, with a literal for each variable for data, and a term of about `size` nodes for some
  /// of the other variables. The result is still in `scope`.
  [[nodiscard]] Term draw(const Scope& scope, Term term, std::size_t size);

  [[nodiscard]] Work work_done() const { return work_ + instances_.work_done(); }

private:
  void add_sample(const Datum& literal);
  [[nodiscard]] std::size_t below(std::size_t limit) { return random_() % limit; }
  // These give nothing where a sort has no term that small.
  [[nodiscard]] std::optional<Term> argument(const Kind& kind, std::size_t size);
  [[nodiscard]] std::optional<Term> term(Sort sort, std::size_t size);
  [[nodiscard]] std::optional<Term> applied(Level head, std::size_t size);
  [[nodiscard]] std::optional<Term> constructed(Label label, std::size_t size);
  [[nodiscard]] Term datum(Sort sort);
  [[nodiscard]] Width scope() const { return static_cast<Width>(context_.size()); }

  Store& store_;
  const Syntax& syntax_;
  Unknowns instances_;
  std::mt19937 random_{1}; // NOLINT(cert-msc*): the answer must not vary
  /// By sort, and by whether they take arguments.
  std::map<std::pair<Sort, bool>, std::vector<Label>> constructors_;
  std::map<Sort, std::vector<Datum>> samples_; ///< the literals to draw from
  std::vector<const Kind*> context_;
  Width free_variables_ = 0;
  Work work_ = 0;
};

} // namespace codb
