#include "reason/derive/conditions/single_steps.hpp"

#include "reason/possible_redexes.hpp"
#include "reason/steps/successors.hpp"

namespace codb::derive {

struct SingleSteps::Tools {
  Tools(Store& store, std::span<const Rule> all_rules, Budget& steps)
      : rules(store, all_rules), successors(store, rules, Rewriter::Steps::actual, work, steps),
        stable(store, rules, Rewriter::Steps::stable, work, steps), redexes(store, all_rules) {}

  Budget work;
  RuleIndex rules;
  Successors successors;
  Rewriter stable;
  PossibleRedexes redexes;
};

SingleSteps::SingleSteps(const ClauseSet& clause_set, const Clause& goal, Problem& problem,
                         const Reduction& reduction, Budget& steps)
    : clause_set_(clause_set), goal_(goal), problem_(problem),
      rules_(reduction.rules.value_or(std::span<const Rule>())), steps_(steps) {}

SingleSteps::~SingleSteps() = default;

void SingleSteps::forget() { tools_.reset(); }

SingleSteps::Tools& SingleSteps::tools() {
  if (!tools_) tools_ = std::make_unique<Tools>(problem_.unknowns().store(), rules_, steps_);
  return *tools_;
}

SingleSteps::Reducts SingleSteps::reducts_of(Term term) {
  Reducts reducts;
  // An image may drop the arguments of its unknown, so a step there is not one of every instance.
  const StepFilter filter{
      .may_enter = [&](Term part) { return !problem_.unknowns().is_flexible(part); }};
  reducts.are_all = tools().successors.for_each(term, filter, [&](const RewriteStep& step) {
    reducts.found.push({step.rule, step.result});
    return true;
  });
  return reducts;
}

bool SingleSteps::may_gain_steps(Term term) {
  const Unknowns& unknowns = problem_.unknowns();
  const Store& store = unknowns.store();
  if (rules_.empty() || !unknowns.occur_in(term.node)) return false;
  HashMap<NodeId, bool> seen;
  Buffer<Argument> arguments;
  Buffer<Term> unvisited;
  unvisited.push(term);
  for (Pulse pulse; !unvisited.empty(); pulse.beat()) {
    const Term part = unvisited.pop();
    if (!unknowns.occur_in(part.node) || std::exchange(seen.find_or_add(part.node, false), true))
      continue;
    if (unknowns.is_flexible(part) || may_gain_step_at_root(part)) return true;
    arguments.clear();
    add_arguments(store, part, arguments);
    std::optional<FieldCursor> fields;
    if (!has_variable_head(store, part.node))
      fields.emplace(clause_set_.syntax.constructor(store.label(part.node)));
    for (const Argument& argument : arguments) {
      const Term body = argument.body;
      if (!fields || fields->at_end() || may_hold_redex(fields->field().result))
        unvisited.push(body);
      if (!fields || fields->at_end()) continue;
      const bool is_count =
          !fields->field().count_name.empty() && store.shape(body.node) == Shape::datum;
      fields->advance(
          is_count ? static_cast<std::uint64_t>(std::get<std::int64_t>(store.datum(body.node)))
                   : 0);
    }
  }
  return false;
}

/// Whether a rule may apply to some instances, and is not sure to apply to all.
bool SingleSteps::may_gain_step_at_root(Term term) {
  Tools& with = tools();
  const auto rules = with.rules.with_head(problem_.unknowns().store().label(term.node));
  std::vector<Rewriter::Redex> sure;
  with.stable.add_redexes(term, sure);
  return std::ranges::any_of(rules, [&](RuleNumber rule) {
    return std::ranges::count(sure, rule, &Rewriter::Redex::rule) == 0 &&
           with.redexes.may_match_instance(rule, term.node);
  });
}

/// A sort may if a rule rewrites it, or one of its constructors has an argument that may.
bool SingleSteps::may_hold_redex(Sort sort) {
  const auto index = [](Sort one) { return static_cast<std::size_t>(one); };
  if (is_data(sort)) return false;
  if (may_hold_redex_.empty()) {
    const Syntax& syntax = clause_set_.syntax;
    may_hold_redex_.assign(syntax.sort_names().size(), has_variables_with_spines());
    std::vector<std::vector<Sort>> holders(may_hold_redex_.size());
    for (const Constructor& constructor : syntax.constructors()) {
      for (const Field& field : constructor.fields)
        holders[index(field.result)].push_back(constructor.sort);
    }
    std::vector<Sort> found;
    found.reserve(rules_.size());
    for (const Rule& rule : rules_)
      found.push_back(
          syntax.constructor(static_cast<Label>(rule.sides.steps.front().operand)).sort);
    while (!found.empty()) {
      const std::size_t next = index(found.back());
      found.pop_back();
      may_hold_redex_[next] = true;
      std::ranges::copy(std::exchange(holders[next], {}), std::back_inserter(found));
    }
  }
  return may_hold_redex_[index(sort)];
}

/// Through the spine of one, a term of any sort may hold one of any other.
bool SingleSteps::has_variables_with_spines() const {
  const auto takes_spine = [](const auto& kind) { return !kind.parameters.empty(); };
  const auto binds_one = [&](const Field& field) {
    return std::ranges::any_of(field.parameters, takes_spine);
  };
  const auto introduces_one = [&](const Clause& clause) {
    return std::ranges::any_of(clause.instructions, [&](const Instruction& instruction) {
      return instruction.op == Premise::Op::introduce && takes_spine(instruction.introduced);
    });
  };
  return introduces_one(goal_) || std::ranges::any_of(clause_set_.clauses, introduces_one) ||
         std::ranges::any_of(clause_set_.syntax.constructors(),
                             [&](const Constructor& constructor) {
                               return std::ranges::any_of(constructor.fields, binds_one);
                             }) ||
         std::ranges::any_of(problem_.constants(), [&](const Variable& constant) {
           return written_name(constant.name) == constant.name && takes_spine(constant.kind);
         });
}

} // namespace codb::derive
