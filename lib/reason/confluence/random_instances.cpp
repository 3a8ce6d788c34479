#include "reason/confluence/random_instances.hpp"

#include "reason/generate/literals.hpp"
#include "term/eta.hpp"

#include <set>

namespace codb {

RandomInstances::RandomInstances(Store& store, const Syntax& syntax, const RuleIndex& rules)
    : store_(store), syntax_(syntax), instances_(store) {
  // A constructor that no rule mentions does no more than a variable does.
  std::set<std::size_t> mentioned;
  for (const Rule& rule : rules.all()) {
    for (const auto [op, operand] : rule.sides.steps) {
      if (op == DeBruijn::Op::constructor) mentioned.insert(operand);
    }
  }
  auto label = static_cast<std::size_t>(Label::first_described);
  for (const Constructor& constructor : syntax.constructors()) {
    std::vector<Label>& alike = constructors_[{constructor.sort, !constructor.fields.empty()}];
    if (alike.empty() || mentioned.contains(label)) alike.push_back(static_cast<Label>(label));
    ++label;
  }
  for (const Datum& literal : {Datum(0), Datum(2), Datum(""), Datum("b")}) add_sample(literal);
  const auto add_literals = [&](const std::vector<Datum>& literals) {
    for (const Datum& literal : literals) add_sample(literal);
  };
  for (const Rule& rule : rules.all()) {
    add_literals(rule.sides.data);
    for (const Condition& condition : rule.conditions) {
      add_literals(condition.left.literals);
      add_literals(condition.right.literals);
    }
  }
}

void RandomInstances::add_sample(const Datum& literal) {
  for_each_datum_near(literal,
                      [&](Sort sort, const Datum& datum) { samples_[sort].push_back(datum); });
}

Term RandomInstances::draw(const Scope& scope, Term term, std::size_t size) {
  context_.clear();
  for (const Variable& variable : scope) context_.push_back(&variable.kind);
  free_variables_ = term.scope();
  std::vector<Term> images;
  for (Width level = 0; level < free_variables_; ++level) {
    const Kind& kind = scope[level].kind;
    std::optional<Term> image;
    if (is_data(kind.result) || (size > 0 && (scope.size() == 1 || below(3) != 0)))
      image = argument(kind, size == 0 ? 0 : below(size + 1));
    images.push_back(image ? *image : eta_long(store_, Level{level}, kind, free_variables_));
  }
  work_ += 4 * scope.size();
  return instances_.instance(term, images, free_variables_);
}

std::optional<Term> RandomInstances::argument(const Kind& kind, std::size_t size) {
  for (const Kind& parameter : kind.parameters) context_.push_back(&parameter);
  const std::optional<Term> body =
      is_data(kind.result) ? datum(kind.result) : term(kind.result, size);
  context_.resize(context_.size() - kind.parameters.size());
  if (!body) return std::nullopt;
  return bind(store_, Label::none, static_cast<Width>(kind.parameters.size()), *body);
}

/// The recursion is as deep as `size`, which counts the heads that take arguments.
std::optional<Term> RandomInstances::term(Sort sort, std::size_t size) {
  work_ += context_.size() + 4;
  for (const bool takes_arguments : {true, false}) {
    if (takes_arguments && size == 0) continue;
    std::vector<Level> variables;
    for (Width level = 0; level < scope(); ++level) {
      const Kind& kind = *context_[level];
      if (kind.result != sort || kind.parameters.empty() == takes_arguments) continue;
      // A binder is of little interest unless its variable is used.
      variables.insert(variables.end(), level < free_variables_ ? 1 : 3, Level{level});
    }
    const std::vector<Label>& labels = constructors_[{sort, takes_arguments}];
    if (variables.empty() && labels.empty()) continue;
    const std::size_t choice = below(variables.size() + labels.size());
    const std::size_t rest = takes_arguments ? size - 1 : 0;
    return choice < labels.size() ? constructed(labels[choice], rest)
                                  : applied(variables[choice - labels.size()], rest);
  }
  return std::nullopt;
}

std::optional<Term> RandomInstances::applied(Level head, std::size_t size) {
  std::vector<Term> spine;
  const std::vector<Kind>& parameters = context_[number_of(head)]->parameters;
  for (const Kind& parameter : parameters) {
    const std::size_t share = &parameter == &parameters.back() ? size : below(size + 1);
    size -= share;
    const std::optional<Term> given = argument(parameter, share);
    if (!given) return std::nullopt;
    spine.push_back(*given);
  }
  return apply_variable(store_, variable(head, scope()), spine);
}

std::optional<Term> RandomInstances::constructed(Label label, std::size_t size) {
  std::vector<Term> arguments;
  for (FieldCursor fields(syntax_.constructor(label)); !fields.at_end();) {
    if (!fields.field().count_name.empty()) {
      const std::size_t count = below(3);
      arguments.push_back(closed(store_.add_datum(static_cast<std::int64_t>(count)), scope()));
      fields.advance(count);
      continue;
    }
    const std::size_t share = fields.remaining() == 1 ? size : below(size + 1);
    size -= share;
    const std::optional<Term> given = argument(fields.kind(), share);
    if (!given) return std::nullopt;
    arguments.push_back(*given);
    fields.advance();
  }
  return construct(store_, label, arguments, scope());
}

Term RandomInstances::datum(Sort sort) {
  const std::vector<Datum>& samples = samples_[sort];
  return closed(store_.add_datum(samples[below(samples.size())]), scope());
}

} // namespace codb
