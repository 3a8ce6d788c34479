#include "reason/cases/rule_order.hpp"

namespace codb::cases {
namespace {

constexpr std::uint64_t usual_weight = std::uint64_t{1} << 28U;
constexpr std::uint64_t switched_off_weight = usual_weight >> 12U;
constexpr std::uint32_t no_ceiling = UINT32_MAX / 2;

/// At least one.
std::uint32_t nodes_between(std::uint32_t spent, std::uint32_t ceiling) {
  return ceiling > spent ? ceiling - spent : 1;
}

/// Whether the conclusion has a head that the goal asks for, as `lam`'s has for a function type.
/// Such a rule makes the goal smaller, while `app` makes it larger.
bool meets_demand(const derive::Clause& rule, const derive::Keys& keys) {
  for (std::size_t at = 0; at < keys.size(); ++at) {
    if (keys[at] != derive::Key::any && rule.keys[at] == keys[at]) return true;
  }
  return false;
}

} // namespace

RuleOrder::RuleOrder(const RuleShapes& shapes, Unknowns& unknowns)
    : shapes_(shapes), unknowns_(unknowns), rule_weights_(shapes.size(), usual_weight),
      variable_weight_(usual_weight), starts_(shapes.size()), goals_(1, {}) {}

void RuleOrder::go_in_order(std::uint32_t most_nodes) {
  random_ = nullptr;
  nodes_ = most_nodes;
  is_too_large_ = {};
}

void RuleOrder::go_in_order(std::function<bool()> is_too_large) {
  go_in_order(no_ceiling);
  is_too_large_ = std::move(is_too_large);
}

void RuleOrder::go_at_random(Random& random, std::uint32_t nodes) {
  go_in_order(std::min(nodes, no_ceiling / 2));
  random_ = &random;
  first_rule_ = nullptr;
}

void RuleOrder::note_outcome(bool has_case) {
  if (first_rule_ == nullptr) return;
  Starts& starts = starts_[shapes_.number_of(*first_rule_)];
  ++starts.all;
  if (has_case) ++starts.fruitful;
}

void RuleOrder::change_weights(Random& random) {
  const std::uint64_t eighths_off = random.below(5U);
  for (std::uint64_t& weight : rule_weights_) {
    weight = usual_weight << random.below(3U);
    if (random.below(8U) < eighths_off) weight = switched_off_weight;
  }
  variable_weight_ = usual_weight << (1 + random.below(6U));
  shares_evenly_ = random.one_in(3);
}

derive::Guide::Mark RuleOrder::pose(Mark latest, const Goal& goal,
                                    const derive::ClauseIndex& clauses) {
  goals_.truncate(static_cast<std::size_t>(latest) + 1);
  options_.truncate(goals_.back().end_option);
  PosedGoal posed = place_of(latest, goal);
  if (goal.depth == 1 && std::exchange(premise_, &goal.premise) == &goal.premise) ++returns_;
  std::optional<Term> subject;
  if (const std::uint32_t at = shapes_.subject_of(goal.judgement); at < goal.arguments.size()) {
    subject = unknowns_.head_form(goal.arguments[at].body());
    posed.is_open = unknowns_.is_flexible(*subject);
  }
  derive::ClauseIndex::Cursor cursor = clauses.find(goal.judgement, goal.keys);
  for (const bool has_room = !is_too_large_ || !is_too_large_(); has_room;) {
    const derive::ClauseIndex::Place place = clauses.next(cursor, goal.keys);
    if (place == derive::ClauseIndex::Place::none) break;
    Option option = option_for(clauses[place], posed, subject);
    option.place = place;
    option.weight = weight_of(option, posed, goal.keys);
    if (random_ != nullptr && latest == Mark::start && option.rule != nullptr &&
        option.weight > 0) {
      const Starts& starts = starts_[shapes_.number_of(*option.rule)];
      option.weight =
          1 + option.weight / starts.all * starts.fruitful / starts.all * starts.fruitful;
    }
    if (option.weight > 0) options_.push(option);
  }
  posed.end_option = static_cast<std::uint32_t>(options_.size());
  goals_.push(posed);
  return Mark{static_cast<std::uint32_t>(goals_.size() - 1)};
}

RuleOrder::PosedGoal RuleOrder::place_of(Mark latest, const Goal& goal) {
  auto above = static_cast<std::uint32_t>(latest);
  while (goals_[above].depth >= goal.depth) above = goals_[above].parent;
  const PosedGoal& parent = goals_[above];
  const std::uint32_t spent = at(latest).spent;
  return {.parent = above,
          .depth = goal.depth,
          .spent_before = spent,
          .ceiling = ceiling_for(parent, goal, spent),
          .overdrafts = parent.overdrafts + (parent.is_overdrawn ? 1U : 0U),
          .idle = parent.is_open && parent.spent == parent.spent_before ? parent.idle + 1 : 0,
          .next_option = static_cast<std::uint32_t>(options_.size()),
          .spent = spent};
}

std::uint32_t RuleOrder::ceiling_for(const PosedGoal& parent, const Goal& goal,
                                     std::uint32_t spent) {
  if (parent.rule == nullptr) {
    if (random_ == nullptr) return nodes_;
    return spent + (spent == 0 ? nodes_ : 1 + random_->below(nodes_));
  }
  const auto at = static_cast<std::size_t>(&goal.premise - goal.owner.instructions.data());
  const std::vector<std::uint32_t>& branches_from = shapes_.of(goal.owner).branches_from;
  const std::uint32_t later = parent.is_open ? branches_from[at + 1] : 0;
  if (later == 0) return parent.ceiling;
  const std::uint32_t most = parent.ceiling > later ? parent.ceiling - later : 0;
  if (random_ == nullptr || branches_from[at] == later) return most;
  const std::uint32_t room = nodes_between(spent, most);
  const std::uint32_t even = (room + later) / (later + 1);
  return spent + (shares_evenly_ ? even : 1 + random_->below(std::min(room, 2 * even)));
}

RuleOrder::Option RuleOrder::option_for(const derive::ClauseIndex::Candidate& clause,
                                        const PosedGoal& posed, std::optional<Term> subject) {
  Option option{clause.rule, {}, posed.is_open ? 1U : 0U, 0, 0};
  std::uint32_t branches = 0;
  if (clause.rule != nullptr && subject) {
    const RuleShapes::Shape& shape = shapes_.of(*clause.rule);
    // A rule such as subsumption builds nothing, but must not be free to repeat for ever.
    if (posed.is_open) option.cost = std::max(shape.costs[shape.subject], posed.idle / 2);
    else option.cost = cost_inside(*clause.rule, *subject);
    if (posed.is_open || option.cost > 0) branches = shape.branches();
  }
  // The rule that looks a variable up has paid for it.
  const derive::Clause* asker = goals_[posed.parent].rule;
  if (clause.rule == nullptr && asker != nullptr && shapes_.of(*asker).finds_variable)
    option.cost = 0;
  option.need = option.cost + branches;
  return option;
}

/// Against `cons(0, ?l)`, a rule for `cons(m, cons(n, l))` builds the inner list.
std::uint32_t RuleOrder::cost_inside(const derive::Clause& rule, Term subject) {
  if (!unknowns_.occur_in(subject.node)) return 0;
  const Store& store = unknowns_.store();
  const RuleShapes::Shape& shape = shapes_.of(rule);
  std::uint32_t cost = 0;
  unmatched_.clear();
  unmatched_.push({subject, Thinning()});
  for (std::uint32_t place = shape.subject; !unmatched_.empty();) {
    const derive::Part& part = rule.parts[place];
    const Term found = unmatched_.pop().body;
    const std::uint32_t here = std::exchange(place, part.end);
    if (part.op > derive::Part::Op::leaf) continue;
    const Term term = unknowns_.head_form(found);
    if (unknowns_.is_flexible(term)) cost += shape.costs[here];
    if (store.label(term.node) != part.label || !unknowns_.occur_in(term.node)) continue;
    if (add_arguments(store, term, unmatched_) != part.arguments) break;
    std::reverse(unmatched_.end() - part.arguments, unmatched_.end());
    place = here + 1;
  }
  return cost;
}

/// 0 if it is not to be tried at all.
std::uint64_t RuleOrder::weight_of(const Option& option, const PosedGoal& posed,
                                   const derive::Keys& keys) const {
  if (random_ == nullptr)
    return option.need == 0 || posed.spent_before + option.need <= posed.ceiling ? 1 : 0;
  const std::uint64_t allowance = nodes_between(posed.spent_before, posed.ceiling);
  const bool is_variable = option.rule == nullptr || shapes_.of(*option.rule).finds_variable;
  // Variables are favoured, since many faults need one that occurs more than once.
  if (is_variable) return std::max<std::uint64_t>(1, variable_weight_ / allowance);
  const std::uint64_t weight = rule_weights_[shapes_.number_of(*option.rule)];
  if (option.need == 0) return usual_weight;
  if (option.need == option.cost) { // it would leave the rest of the allowance unspent
    const std::uint64_t unspent = allowance > option.cost ? allowance - option.cost : 0;
    return std::max<std::uint64_t>(1, weight / (1 + unspent * unspent));
  }
  if (option.need <= allowance) return weight;
  // Some types have no small term, so a goal may go beyond its allowance as a last resort.
  constexpr std::uint32_t most_overdrafts = 8;
  if (meets_demand(*option.rule, keys) && posed.overdrafts < most_overdrafts)
    return switched_off_weight / 4;
  return posed.overdrafts == 0 ? switched_off_weight / 256 : 0;
}

derive::ClauseIndex::Place RuleOrder::take_next(Mark goal, derive::ClauseIndex::Place tried) {
  PosedGoal& posed = goals_[static_cast<std::size_t>(goal)];
  if (tried != derive::ClauseIndex::Place::none) {
    const Option& option = options_[posed.next_option - 1];
    posed.rule = option.rule;
    if (first_rule_ == nullptr) first_rule_ = option.rule;
    posed.spent = posed.spent_before + option.cost;
    posed.is_overdrawn = option.need > nodes_between(posed.spent_before, posed.ceiling);
  }
  const std::span<Option> left(options_.begin() + posed.next_option,
                               options_.begin() + posed.end_option);
  if (left.empty() || has_given_up()) return derive::ClauseIndex::Place::none;
  if (random_ != nullptr && left.size() > 1) {
    std::uint64_t total = 0;
    for (const Option& option : left) total += option.weight;
    std::size_t drawn = 0;
    for (std::uint64_t ticket = random_->below(total); ticket >= left[drawn].weight; ++drawn)
      ticket -= left[drawn].weight;
    std::swap(left.front(), left[drawn]);
  }
  return options_[posed.next_option++].place;
}

} // namespace codb::cases
