#include "answer/derivations/step_context.hpp"

#include "base/fresh_name.hpp"
#include "write/condition.hpp"
#include "write/formula.hpp"
#include "write/latex.hpp"

namespace codb {
namespace {

std::string text_of_atom(const Premise& premise, std::span<const Term> terms,
                         const StepContext::Show& show, const Scope& variables, bool is_latex) {
  std::vector<std::string> texts;
  for (const Term term : terms) texts.push_back(show(term, variables));
  if (premise.op < Premise::Op::compare_terms) return std::move(texts.front());
  return text_of_condition(premise, texts, is_latex);
}

} // namespace

StepContext::StepContext(Job& job, Problem& problem, const derive::Record& record,
                         UnknownNamer& namer)
    : job_(job), unknowns_(problem.unknowns()), record_(record), namer_(namer) {
  for (const Variable& constant : problem.constants()) taken_.insert(constant.name);
}

void StepContext::move_to(std::uint32_t step) {
  constexpr std::uint32_t none = derive::Record::none;
  std::uint32_t innermost = record_.steps[step].context;
  std::vector<std::uint32_t> entered;
  // An outer entry is an earlier step, so the later of the two cannot be common to both.
  while (innermost != (entries_.empty() ? none : entries_.back())) {
    if (innermost != none && (entries_.empty() || innermost > entries_.back())) {
      entered.push_back(std::exchange(innermost, record_.steps[innermost].context));
      continue;
    }
    if (is_variable(entries_.back())) {
      taken_.erase(variables_.back().name);
      variables_.pop_back();
    }
    entries_.pop_back();
  }
  for (; !entered.empty(); entered.pop_back()) {
    entries_.push_back(entered.back());
    if (!is_variable(entered.back())) continue;
    variables_.push_back(variable_for(record_.steps[entered.back()]));
  }
}

/// It has the name of the user's binder that it stands for, or else the one in the rule.
Variable StepContext::variable_for(const derive::Record::Step& step) {
  const auto& source = step.instruction->name_source;
  std::string name(written_name(step.instruction->premise->names.front()));
  if (source && step.names != Hint::none) name = job_.store().names(step.names)[source->parameter];
  return {take_name(std::move(name)), step.instruction->introduced};
}

std::string StepContext::take_name(std::string wish) {
  const auto is_taken = [&](const std::string& candidate) {
    return taken_.contains(candidate) || job_.syntax().find_constructor(candidate).has_value();
  };
  return *taken_.insert(numbered_and_primed(std::move(wish), variables_.size() + 1, is_taken))
              .first;
}

std::string StepContext::text_of(std::uint32_t step, const Show& show, bool is_latex) {
  const derive::Record::Step& noted = record_.steps[step];
  const std::span<const Term> terms = record_.terms_of(step);
  if (noted.op() != Premise::Op::deny)
    return text_of_atom(*noted.instruction->premise, terms, show, variables_, is_latex);
  return text_of(record_.instantiator->denial(*noted.owner, *noted.instruction, terms, noted.scope),
                 show, is_latex);
}

std::string StepContext::text_of(const derive::Conditions::Posed& condition,
                                 std::span<const Term> terms, const Show& show) {
  const derive::Instruction& instruction = *condition.instruction;
  if (instruction.op != Premise::Op::deny)
    return text_of_atom(*instruction.premise, terms, show, {}, false);
  while (unknowns_.constants() + variables_.size() < condition.scope + instruction.locals)
    variables_.push_back({take_name(join('x', variables_.size() + 1)), {}});
  return text_of(
      record_.instantiator->denial(*condition.clause, instruction, terms, condition.scope), show,
      false);
}

/// As it was written, with the values of its metavariables. Arithmetic in a term has no value yet,
/// so `not p(n + 1)` is shown as `not some k. (k == 3 + 1 and p(k))`.
std::string StepContext::text_of(const derive::Denial& denial, const Show& show, bool is_latex) {
  for (const Unknown unknown : denial.own_unknowns) namer_.give_name(unknown, "_");
  const derive::Instruction* instruction = denial.instructions.data();
  std::span<const Term> terms = denial.terms;
  const auto take_terms = [&](std::size_t count) {
    return std::exchange(terms, terms.subspan(count)).first(count);
  };
  std::vector<std::string> bound;
  const auto text_of_part = [&](const Premise& premise) -> std::string {
    using enum Premise::Op;
    const Kind& kind = (instruction++)->introduced;
    if (premise.op == forget) variables_.pop_back();
    if (premise.op == forget || premise.op == chosen) {
      taken_.erase(bound.back());
      bound.pop_back();
    }
    if (premise.op == introduce || premise.op == choose) {
      const std::string_view wish = written_name(premise.names.front());
      const std::string& name =
          bound.emplace_back(take_name(std::string(wish.empty() ? "k" : wish)));
      if (premise.op == introduce) variables_.push_back({name, kind});
      else namer_.give_name(unknowns_.at_head_of(take_terms(1).front().node), name);
      return is_latex ? latex_variable(name) : name;
    }
    if (premise.op != assume && (premise.opens() || premise.closes() || premise.op == otherwise))
      return {};
    return text_of_atom(premise, take_terms(premise.term_count()), show, variables_, is_latex);
  };
  return text_of_formula({denial.instructions.front().premise, denial.instructions.size()},
                         text_of_part, is_latex);
}

} // namespace codb
