#include "answer/descriptions/rule_texts.hpp"

#include "base/memory.hpp"
#include "base/text.hpp"
#include "write/condition.hpp"
#include "write/latex.hpp"

namespace codb {
namespace {

/// Spells the terms of one rule as its author wrote them. The reader has made `num(n + 1)` into
/// `num(#3)`, and given each `x` of an `all x.` a serial number.
class RuleTermSpeller {
public:
  RuleTermSpeller(Job& job, const Description& description, Scope scope, const DeBruijn& terms)
      : job_(job), description_(description), scope_(std::move(scope)),
        terms_(to_co_de_bruijn(job.store(), terms, static_cast<Width>(scope_.size()))) {
    for (Variable& variable : scope_) {
      if (!variable.name.starts_with(serial_sign))
        variable.name = std::string(written_name(variable.name));
    }
  }

  /// From here on, `expression` is shown in place of the metavariable that holds its result.
  void add_arithmetic(std::string_view result, std::string expression) {
    arithmetic_.emplace_back(latex_variable(result), std::move(expression));
  }

  [[nodiscard]] std::string text_of(std::size_t place) const {
    Output out;
    write_term(out, {job_.store(), description_.with_judgements, scope_, terms_[place], true},
               {.form = Form::latex,
                .base = job_.session().settings().read.base,
                .keeps_names = true,
                .max_output = job_.session().limits().max_output,
                .notations = description_.notations.get()});
    std::string text(out.view());
    for (const auto& [result, expression] : arithmetic_) {
      check_budget();
      const std::size_t start = text.find(result);
      if (start == std::string::npos) continue;
      const std::string_view before = std::string_view(text).substr(0, start);
      const std::string_view after = std::string_view(text).substr(start + result.size());
      const bool is_enclosed = (before.ends_with('(') || before.ends_with(", ")) &&
                               (after.starts_with(')') || after.starts_with(','));
      text.replace(start, result.size(), is_enclosed ? expression : join('(', expression, ')'));
    }
    return text;
  }

  [[nodiscard]] std::vector<std::string> texts_of(const Premise& premise) const {
    std::vector<std::string> texts(premise.term_count());
    for (std::size_t at = 0; at < texts.size(); ++at) texts[at] = text_of(premise.first_term + at);
    return texts;
  }

private:
  Job& job_;
  const Description& description_;
  Scope scope_;
  std::vector<Term> terms_;
  std::vector<std::pair<std::string, std::string>> arithmetic_;
};

/// A hypothesis, or the variable of an `all`, that is in force at some premise.
struct PremiseContextEntry {
  bool is_variable;
  std::string text;
};

/// `\forall x.\; J \vdash `, or nothing for an empty context.
std::string latex_of_context(std::span<const PremiseContextEntry> context) {
  std::string variables;
  std::string hypotheses;
  for (const auto& [is_variable, text] : context) {
    if (is_variable) variables += join("\\forall ", text, ".\\; ");
    else hypotheses += join(hypotheses.empty() ? "" : ",\\; ", text);
  }
  return join(variables, hypotheses, hypotheses.empty() ? "" : " \\vdash ");
}

} // namespace

RuleTexts latex_of(Job& job, const Description& description, const Rule& rule) {
  RuleTermSpeller speller(job, description, rule.metavariables, rule.sides);
  std::vector<std::string> operands;
  operands.reserve(rule.metavariables.size());
  for (const Variable& variable : rule.metavariables)
    operands.push_back(latex_variable(variable.name));
  const auto add_arithmetic = [&](std::span<const Computed> all) {
    for (const Computed& computed : all) {
      speller.add_arithmetic(rule.metavariables[number_of(computed.metavariable)].name,
                             text_of_expression(computed.value, operands, true));
    }
  };
  add_arithmetic(rule.computed);
  RuleTexts texts{join(speller.text_of(0), R"( \;\longrightarrow\; )", speller.text_of(1)), {}};
  for (const Condition& condition : rule.conditions) {
    add_arithmetic(condition.computed);
    const Premise premise{.op = condition.first_term ? Premise::Op::compare_terms
                                                     : Premise::Op::compare_data,
                          .first_term = condition.first_term.value_or(0),
                          .relation = condition.relation,
                          .left = condition.left,
                          .right = condition.right};
    texts.premises.push_back(text_of_condition(
        premise, condition.first_term ? speller.texts_of(premise) : operands, true));
  }
  return texts;
}

RuleTexts latex_of(Job& job, const Description& description, const Inference& rule) {
  using enum Premise::Op;
  RuleTermSpeller speller(job, description, rule.scope, rule.terms);
  for (const Premise& premise : rule.premises) {
    if (premise.op == compute)
      speller.add_arithmetic(premise.names.front(),
                             text_of_expression(premise.right, speller.texts_of(premise), true));
  }
  RuleTexts texts{speller.text_of(0), {}};
  std::vector<PremiseContextEntry> context;
  memory::Charge charge; // each premise repeats its context
  for (const Premise& premise : rule.premises) {
    check_budget();
    if (premise.op == introduce) {
      context.push_back({true, latex_variable(written_name(premise.names.front()))});
    } else if (premise.op == assume) {
      context.push_back({false, speller.text_of(premise.first_term)});
    } else if (premise.op == forget || premise.op == discharge) {
      context.pop_back();
    } else if (premise.op != compute) {
      const std::vector<std::string> terms = speller.texts_of(premise);
      texts.premises.push_back(
          latex_of_context(context) +
          (premise.op == prove ? terms.front() : text_of_condition(premise, terms, true)));
      charge.add(texts.premises.back().size());
    }
  }
  return texts;
}

} // namespace codb
