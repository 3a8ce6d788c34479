#include "answer/descriptions/rule_texts.hpp"

#include "base/memory.hpp"
#include "base/text.hpp"
#include "language/unknown_name.hpp"
#include "write/condition.hpp"
#include "write/formula.hpp"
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
      if (is_unknown_name(variable.name)) variable.name.erase(0, 1); // a property's metavariable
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

  /// Likewise for all the arithmetic in the terms of some premises.
  void add_arithmetic(std::span<const Premise> premises) {
    for (const Premise& premise : premises) {
      if (premise.op != Premise::Op::compute) continue;
      add_arithmetic(premise.names.front(),
                     text_of_expression(premise.right, texts_of(premise), true));
    }
  }

  [[nodiscard]] std::string formula_of(std::span<const Premise> premises) const {
    return text_of_formula(premises, std::bind_front(&RuleTermSpeller::text_of_part, this), true);
  }

  /// As `text_of_formula` wants it.
  [[nodiscard]] std::string text_of_part(const Premise& premise) const {
    using enum Premise::Op;
    check_budget();
    switch (premise.op) {
    case introduce:
    case choose: {
      const std::string_view name = written_name(premise.names.front());
      return name.empty() ? "" : latex_variable(name);
    }
    case prove:
    case assume: return text_of(premise.first_term);
    case compare_terms:
    case compare_data:
    case step: return text_of_condition(premise, texts_of(premise), true);
    default: return {};
    }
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

/// How many steps the first premise has, with all that it opens.
std::size_t length_of_first(std::span<const Premise> premises) {
  std::size_t length = 0;
  for (std::size_t depth = 0; length == 0 || depth > 0; ++length) {
    if (premises[length].opens()) ++depth;
    if (premises[length].closes()) --depth;
  }
  return length;
}

/// One text for each premise, with its own copy of the `all` and `=>` around it. An `or`, a `not`
/// or a `some` is one premise.
std::vector<std::string> latex_of_premises(const RuleTermSpeller& speller,
                                           std::span<const Premise> premises) {
  using enum Premise::Op;
  std::vector<std::string> texts;
  std::vector<PremiseContextEntry> context;
  memory::Charge charge; // each premise repeats its context
  for (std::size_t length = 1; !premises.empty(); premises = premises.subspan(length)) {
    const Premise& premise = premises.front();
    length = 1;
    if (premise.op == introduce || premise.op == assume) {
      context.push_back({premise.op == introduce, speller.text_of_part(premise)});
    } else if (premise.closes()) {
      context.pop_back();
    } else if (premise.op != compute) {
      length = length_of_first(premises);
      const std::string formula = speller.formula_of(premises.first(length));
      const bool needs_brackets = premise.op == either && !context.empty();
      texts.push_back(latex_of_context(context) +
                      (needs_brackets ? join('(', formula, ')') : formula));
      charge.add(texts.back().size());
    }
  }
  return texts;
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
    if (condition.first_term) add_arithmetic(condition.computed);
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
  RuleTermSpeller speller(job, description, rule.scope, rule.terms);
  speller.add_arithmetic(rule.premises);
  return {speller.text_of(0), latex_of_premises(speller, rule.premises)};
}

RuleTexts latex_of(Job& job, const Description& description, const Property& property) {
  RuleTermSpeller speller(job, description, property.scope, property.terms);
  speller.add_arithmetic(property.conclusion);
  speller.add_arithmetic(property.premises);
  return {speller.formula_of(property.conclusion), latex_of_premises(speller, property.premises)};
}

} // namespace codb
