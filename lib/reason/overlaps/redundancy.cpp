#include "reason/overlaps/redundancy.hpp"

#include "reason/overlaps/rule_instance.hpp"
#include "reduce/stepwise/stepper.hpp"

#include <algorithm>

namespace codb {

/// The rules without conditions or arithmetic that are not set aside. To them an unknown is one
/// more constructor, so each of their steps holds for all of its instances.
class Redundancy::OtherRules final : public Calculus {
public:
  explicit OtherRules(Redundancy& owner)
      : Calculus(owner.store_), owner_(owner), matcher_(store(), substituter()),
        unknowns_(store()) {
    for (RuleNumber number = 0; number < owner.rules_.size(); ++number) {
      if (is_plain(number)) reach_ = std::max(reach_, owner.rules_.pattern(number).reach());
    }
  }

  [[nodiscard]] Match match(Term term) override {
    owner_.work_budget_.add_work(1);
    for (const RuleNumber number : owner_.rules_.with_head(store().label(term.node))) {
      if (!is_plain(number)) continue;
      owner_.work_budget_.add_work(1);
      if (owner_.is_set_aside(number)) continue;
      if (!matcher_.match(owner_.rules_.pattern(number), term).found) continue;
      matched_ = number;
      return {true};
    }
    return {};
  }
  [[nodiscard]] Term contract(Term redex) override {
    const Work before = unknowns_.work_done();
    const Term reduct =
        unknowns_.instance(owner_.rules_.sides(matched_)[1], matcher_.images(), redex.scope());
    owner_.work_budget_.add_work(unknowns_.work_done() - before);
    return reduct;
  }
  [[nodiscard]] std::string_view matched_rule() const override {
    return owner_.rules_.rule(matched_).name;
  }
  [[nodiscard]] std::uint32_t reach() const override { return reach_; }

  [[nodiscard]] Unknowns& unknowns() { return unknowns_; }

private:
  [[nodiscard]] bool is_plain(RuleNumber number) const {
    const Rule& rule = owner_.rules_.rule(number);
    return rule.conditions.empty() && rule.computed.empty();
  }

  Redundancy& owner_;
  Matcher matcher_;
  Unknowns unknowns_;
  RuleNumber matched_ = 0;
  std::uint32_t reach_ = 0;
};

Redundancy::Redundancy(Store& store, const RuleIndex& rules, Budget& work_budget)
    : store_(store), rules_(rules), work_budget_(work_budget),
      verdicts_(rules.size(), Verdict::untried) {}

Redundancy::~Redundancy() = default;

bool Redundancy::set_aside(RuleNumber number) {
  if (verdicts_[number] != Verdict::untried) return is_set_aside(number);
  if (!others_) others_ = std::make_unique<OtherRules>(*this);
  verdicts_[number] = Verdict::set_aside; // so that it takes no part in its own proof
  RuleInstance instance(others_->unknowns(), rules_, number, 0);
  const std::vector<Term> from_left =
      reducts_of(others_->unknowns().resolved(instance.left_side()));
  if (from_left.size() > 1) {
    const std::vector<Term> from_right = reducts_of(instance.right_side());
    if (std::ranges::find_first_of(from_left, from_right) != from_left.end()) return true;
  }
  verdicts_[number] = Verdict::needed;
  return false;
}

/// `term`, and the first few terms that it reduces to.
std::vector<Term> Redundancy::reducts_of(Term term) {
  constexpr std::size_t most_steps = 200;
  constexpr std::uint32_t largest_term = 2000;
  std::vector<Term> reducts{term};
  Stepper stepper(store_, *others_, Order{}, term);
  try {
    while (reducts.size() <= most_steps && store_.tree_size(reducts.back().node) <= largest_term &&
           stepper.find_redex()) {
      stepper.contract();
      reducts.push_back(stepper.whole_term());
    }
  } catch (const Failure& failure) {
    if (failure.status() != Status::loops) throw;
  }
  return reducts;
}

} // namespace codb
