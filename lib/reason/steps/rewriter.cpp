#include "reason/steps/rewriter.hpp"

#include "reduce/stepwise/rules.hpp"
#include "reduce/stepwise/stepper.hpp"

namespace codb {
namespace {

/// To be called in a catch block. Lack of time or memory stops the whole search. Any other failure,
/// such as a division by zero or too long a string, concerns one term only.
void rethrow_if_fatal(const Failure& failure) {
  if (dynamic_cast<const OutOfMemory*>(&failure) != nullptr) throw;
  check_budget();
}

} // namespace

Rewriter::Rewriter(Store& store, const RuleIndex& rules, Steps steps, Budget& work_budget,
                   Budget& step_budget)
    : store_(store), rules_(rules), steps_(steps), work_budget_(work_budget),
      step_budget_(step_budget), substituter_(store), matcher_(store, substituter_),
      instances_(store), hints_(store) {}

bool Rewriter::add_redexes(Term term, std::vector<Redex>& redexes) {
  bool is_decided = true;
  for (const RuleNumber rule : rules_.with_head(store_.label(term.node))) {
    const Pattern& left_side = rules_.pattern(rule);
    work_budget_.add_work(1 + left_side.reach() / 4);
    if (!matcher_.match(left_side, term).found) continue;
    Redex redex{rule, {matcher_.images().begin(), matcher_.images().end()}};
    // Substitution wants a term even for a metavariable that has not been computed or bound yet.
    for (Term& image : redex.images) {
      if (image.node == no_node) image = closed(store_.add_unit(Label::cut), term.scope());
    }
    const Truth truth = test(redex, term.scope());
    if (truth == Truth::holds) redexes.push_back(std::move(redex));
    is_decided = is_decided && truth != Truth::undecided;
  }
  return is_decided;
}

Rewriter::Truth Rewriter::test(Redex& redex, Width scope) {
  const Rule& rule = rules_.rule(redex.rule);
  for (std::size_t at = 0; at < rule.conditions.size(); ++at) {
    if (const Truth truth = test_condition(at, redex, scope); truth != Truth::holds) return truth;
  }
  return compute(rule.computed, redex, scope) ? Truth::holds : Truth::undecided;
}

Rewriter::Truth Rewriter::test_condition(std::size_t place, Redex& redex, Width scope) {
  const StoredRule& stored = rules_.stored(redex.rule);
  const Condition& condition = stored.rule.conditions[place];
  if ((condition.first_term && steps_ == Steps::stable) ||
      !compute(condition.computed, redex, scope)) {
    return Truth::undecided;
  }
  if (!condition.first_term) {
    bool holds = false;
    const bool is_decided = calculate(redex, [&](const Calculator::Lookup& data) {
      holds = calculator_.holds(stored.rule, condition, data);
    });
    if (!is_decided) return Truth::undecided;
    return holds ? Truth::holds : Truth::fails;
  }
  const std::optional<Term> subject =
      normal_form_of(instance_of(stored.sides[condition.subject_side()], redex, scope));
  if (!subject) return Truth::undecided;
  const Truth agreement =
      condition.has_pattern()
          ? match(*stored.patterns[place], condition.fresh, *subject, redex)
          : has_normal_form(stored.sides[condition.pattern_side()], *subject, redex);
  if (agreement == Truth::undecided || condition.relation == Relation::equal) return agreement;
  return agreement == Truth::holds ? Truth::fails : Truth::holds;
}

/// Whether the instance of `term`, a part of the rule, has that `normal` form.
Rewriter::Truth Rewriter::has_normal_form(Term term, Term normal, const Redex& redex) {
  const std::optional<Term> own = normal_form_of(instance_of(term, redex, normal.scope()));
  if (!own) return Truth::undecided;
  return own == normal ? Truth::holds : Truth::fails;
}

Rewriter::Truth Rewriter::match(const ConditionPattern& pattern, std::span<const Level> fresh,
                                Term subject, Redex& redex) {
  if (!matcher_.match(pattern.pattern, subject).found) return Truth::fails;
  const std::span<const Term> found = matcher_.images();
  for (const Level level : fresh) redex.images[number_of(level)] = found[number_of(level)];
  for (std::size_t at = 0; at < pattern.known_parts.size(); ++at) {
    const Truth truth =
        has_normal_form(pattern.known_parts[at], found[number_of(pattern.place_of(at))], redex);
    if (truth != Truth::holds) return truth;
  }
  return Truth::holds;
}

bool Rewriter::compute(std::span<const Computed> computed, Redex& redex, Width scope) {
  return computed.empty() || calculate(redex, [&](const Calculator::Lookup& data) {
           for (const Computed& each : computed) {
             const Datum value = calculator_.value_of(rules_.rule(redex.rule), each, data);
             if (const auto* text = std::get_if<std::string>(&value))
               work_budget_.add_work(text->size());
             redex.images[number_of(each.metavariable)] = closed(store_.add_datum(value), scope);
           }
         });
}

/// False if an operand is no literal, or the arithmetic fails.
bool Rewriter::calculate(const Redex& redex,
                         const std::function<void(const Calculator::Lookup&)>& calculation) {
  try {
    calculation([&](Level level) {
      const NodeId node = redex.images[number_of(level)].node;
      if (store_.shape(node) != Shape::datum) throw Failure(Reason::bad_input, "no literal");
      return store_.datum(node);
    });
    return true;
  } catch (const Failure& failure) {
    rethrow_if_fatal(failure);
    constexpr Work work_of_throwing = 100;
    work_budget_.add_work(work_of_throwing);
    return false;
  }
}

/// For one side of a condition, in normal order. Nothing if the patience runs out.
std::optional<Term> Rewriter::normal_form_of(Term term) {
  const auto [most_steps, most_work] = patience_;
  // Suspended matches stay with their calculus, so each term has its own.
  Rules calculus(store_, rules_.all());
  Stepper stepper(store_, calculus, Order{}, term);
  const std::uint64_t nodes = store_.size();
  std::optional<Term> found;
  std::uint64_t steps = 0;
  try {
    for (; steps < most_steps && stepper.work_done() < most_work; ++steps) {
      const Search search = stepper.find_redex(most_work);
      if (search == Search::none) found = stepper.whole_term();
      if (search != Search::found) break;
      stepper.contract();
    }
  } catch (const Failure& failure) {
    rethrow_if_fatal(failure);
    constexpr Work work_of_longest_string = 1'000'000;
    if (failure.status() == Status::limit) work_budget_.add_work(work_of_longest_string);
  }
  step_budget_.add_steps(steps);
  // Setting up a stepper costs in proportion to the rules and to the store.
  work_budget_.add_work(stepper.work_done() + rules_.size() + nodes / 256 + 50);
  if (found) found->node = hints_.erase(found->node);
  return found;
}

Term Rewriter::instance_of(Term term, const Redex& redex, Width scope) {
  const Work before = instances_.work_done();
  const Term instance = instances_.instance(term, redex.images, scope);
  work_budget_.add_work(instances_.work_done() - before + redex.images.size() + 1);
  return instance;
}

Term Rewriter::contract(const Redex& redex, Width scope) {
  step_budget_.add_steps(1);
  return instance_of(rules_.sides(redex.rule)[1], redex, scope);
}

} // namespace codb
