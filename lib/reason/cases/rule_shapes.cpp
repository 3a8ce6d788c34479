#include "reason/cases/rule_shapes.hpp"

#include <algorithm>

namespace codb::cases {
namespace {

using derive::Clause;
using derive::Part;

bool is_rigid(const Part& part) { return part.op <= Part::Op::leaf; }

bool is_metavariable(const Part& part) {
  return part.op == Part::Op::hole || part.op == Part::Op::slot;
}

std::span<const Part> parts_at(const Clause& clause, std::uint32_t place) {
  return std::span(clause.parts).subspan(place, clause.parts[place].end - place);
}

std::uint32_t most_often_rigid(std::span<const Clause* const> rules) {
  std::vector<std::uint32_t> counts(1);
  for (const Clause* rule : rules) {
    std::size_t argument = 0;
    for (std::uint32_t at = 1; at < rule->parts.front().end; at = rule->parts[at].end, ++argument) {
      if (argument == counts.size()) counts.push_back(0);
      if (is_rigid(rule->parts[at]) && rule->parts[at].binds == 0) ++counts[argument];
    }
  }
  return static_cast<std::uint32_t>(std::ranges::max_element(counts) - counts.begin());
}

/// The judgement at `root`, and then the constructor at the head of each argument, or `none`.
std::vector<Label> heads_at(const Clause& clause, std::uint32_t root) {
  std::vector<Label> heads{clause.parts[root].label};
  for (std::uint32_t at = root + 1; at < clause.parts[root].end; at = clause.parts[at].end)
    heads.push_back(clause.parts[at].label);
  return heads;
}

std::vector<Label> heads_of(const Store& store, Term judgement) {
  std::vector<Label> heads{store.label(judgement.node)};
  Buffer<Argument> arguments;
  add_arguments(store, judgement, arguments);
  for (const Argument& argument : arguments) {
    const Label head = store.label(argument.body.node);
    heads.push_back(head >= Label::first_described ? head : Label::none);
  }
  return heads;
}

bool may_agree(Label one, Label other) {
  return one == other || one == Label::none || other == Label::none;
}

/// Follows some premises in order, and says which are judgements that are to be derived.
class WantedJudgements {
public:
  [[nodiscard]] bool include(Premise::Op next) {
    if (next == Premise::Op::deny) ++denials_;
    if (next == Premise::Op::denied) --denials_;
    return next == Premise::Op::prove && denials_ == 0;
  }

private:
  std::uint32_t denials_ = 0;
};

} // namespace

RuleShapes::RuleShapes(const derive::ClauseSet& rules)
    : rules_(rules), judgements_(rules.syntax.constructors().size()) {
  for (const Clause& rule : rules.clauses)
    judgements_[rules.syntax.place_of(rule.parts.front().label)].rules.push_back(&rule);
  for (Judgement& judgement : judgements_) judgement.subject = most_often_rigid(judgement.rules);
  for (const Clause& rule : rules.clauses) shapes_.push_back(shape_of(rule));
}

std::uint32_t RuleShapes::subject_at(const Clause& clause, std::uint32_t root) const {
  const std::uint32_t end = clause.parts[root].end;
  std::uint32_t at = root + 1;
  for (std::uint32_t before = judgement_of(clause.parts[root]).subject; before > 0 && at < end;
       --before) {
    at = clause.parts[at].end;
  }
  return at < end ? at : root;
}

RuleShapes::Shape RuleShapes::shape_of(const Clause& rule) const {
  Shape shape{.subject = subject_at(rule, 0)};
  std::vector<bool> is_unbuilt(rule.scope.size()); // by slot
  for (const Part& part : parts_at(rule, shape.subject)) {
    if (is_metavariable(part)) is_unbuilt[part.operand] = true;
  }
  const bool is_bare = is_metavariable(rule.parts[shape.subject]);
  bool is_first = true;
  WantedJudgements wanted;
  shape.branches_from.assign(rule.instructions.size() + 1, 0);
  for (std::size_t at = 0; at < rule.instructions.size(); ++at) {
    const derive::Instruction& premise = rule.instructions[at];
    if (!wanted.include(premise.op)) continue;
    const bool is_only_assumed = judgement_of(rule.parts[premise.first_part]).rules.empty();
    if (std::exchange(is_first, false)) shape.finds_variable = is_bare && is_only_assumed;
    if (is_only_assumed || shape.finds_variable) continue;
    for (const Part& part : parts_at(rule, subject_at(rule, premise.first_part))) {
      if (!is_metavariable(part) || part.is_data) continue;
      if (part.is_first || is_unbuilt[part.operand]) shape.branches_from[at] = 1;
      is_unbuilt[part.operand] = false;
    }
  }
  for (std::size_t at = rule.instructions.size(); at-- > 0;)
    shape.branches_from[at] += shape.branches_from[at + 1];

  std::vector<std::uint32_t> cost_before{0};
  for (const Part& part : parts_at(rule, 0)) {
    const bool is_built = is_metavariable(part) && !is_unbuilt[part.operand];
    cost_before.push_back(cost_before.back() + (is_built ? 0 : 1));
  }
  for (std::uint32_t at = 0; at < rule.parts.front().end; ++at)
    shape.costs.push_back(cost_before[rule.parts[at].end] - cost_before[at]);
  return shape;
}

std::vector<bool> RuleShapes::usable_by(std::span<const Premise> premises, const Store& store,
                                        std::span<const Term> terms) const {
  std::vector<std::vector<Label>> goals;
  WantedJudgements wanted;
  for (const Premise& premise : premises) {
    if (wanted.include(premise.op)) goals.push_back(heads_of(store, terms[premise.first_term]));
  }
  std::vector<bool> is_usable(size());
  while (!goals.empty()) {
    const std::vector<Label> goal = std::move(goals.back());
    goals.pop_back();
    if (goal.front() < Label::first_described) continue;
    for (const Clause* rule : judgements_[rules_.syntax.place_of(goal.front())].rules) {
      if (is_usable[number_of(*rule)] || !std::ranges::equal(goal, heads_at(*rule, 0), may_agree))
        continue;
      is_usable[number_of(*rule)] = true;
      for (const derive::Instruction& premise : rule->instructions) {
        if (wanted.include(premise.op)) goals.push_back(heads_at(*rule, premise.first_part));
      }
    }
  }
  return is_usable;
}

} // namespace codb::cases
