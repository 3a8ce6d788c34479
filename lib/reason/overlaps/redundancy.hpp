#pragma once

#include "reduce/rules/rule_index.hpp"

#include <memory>

namespace codb {

/// Sets aside rules that add nothing: the other unconditional rules reduce the left side, and join
/// it with the right side. Without such a rule the same terms are normal and the same terms are
/// convertible, so normal forms are unique with it if they are without.
class Redundancy {
public:
  Redundancy(Store& store, const RuleIndex& rules, Budget& work_budget);
  Redundancy(const Redundancy&) = delete;
  Redundancy& operator=(const Redundancy&) = delete;
  ~Redundancy();

  [[nodiscard]] bool is_set_aside(RuleNumber number) const {
    return verdicts_[number] == Verdict::set_aside;
  }
  /// Tries briefly to show that the rules not yet set aside make this one redundant. Returns
  /// whether it is now set aside.
  bool set_aside(RuleNumber number);

private:
  enum class Verdict : std::uint8_t { untried, needed, set_aside };
  class OtherRules;

  [[nodiscard]] std::vector<Term> reducts_of(Term term);

  Store& store_;
  const RuleIndex& rules_;
  Budget& work_budget_;
  std::vector<Verdict> verdicts_;
  std::unique_ptr<OtherRules> others_; ///< made when first needed
};

} // namespace codb
