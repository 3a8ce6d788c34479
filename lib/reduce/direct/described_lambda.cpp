#include "reduce/direct/described_lambda.hpp"

#include "base/push.hpp"
#include "reduce/direct/linked_program.hpp"

namespace codb::direct {
namespace {

/// What becomes of each step of a described term. Which comes next is hard to predict, so they are
/// translated by this table, with no branch:
///
///   constructor(app) argument(0) F argument(0) A close(2)        ->  F A apply
///   constructor(lam) argument(1) open(1) B abstract close(1)     ->  open(1) B lambda
struct StepTranslations {
  struct Row {
    DeBruijn::Op op = DeBruijn::Op::close;
    std::uint8_t is_kept = 0;
    std::uint8_t is_foreign = 1;
    std::uint32_t operand_mask = 0;
  };

  constexpr StepTranslations() {
    using enum DeBruijn::Op;
    const auto set = [&](DeBruijn::Op op, Row row) { rows.at(static_cast<std::size_t>(op)) = row; };
    for (const DeBruijn::Op op : {bound, free, open, define, defined})
      set(op, {op, 1, 0, UINT32_MAX});
    for (const DeBruijn::Op op : {constructor, argument}) set(op, {op, 0, 0, 0});
    set(abstract, {lambda, 1, 0, 0});
    set(close, {apply, 0, 0, 0}); // kept if it takes two arguments
  }

  std::array<Row, UINT8_MAX + 1> rows{};
};

constexpr StepTranslations step_translations;

unsigned one_if(bool condition) { return condition ? 1 : 0; }

} // namespace

std::optional<Term> DescribedLambda::normalise(Store& store, const DeBruijn& program,
                                               Width free_variables, DirectEvaluator::Fuel fuel) {
  constexpr std::size_t most_shrinkage = 3;
  if (program.steps.size() > most_shrinkage * LinkedProgram::most_steps ||
      !evaluator_.is_worth_trying() || !translate(program))
    return std::nullopt;
  const DeBruijn* const normal = evaluator_.normalise(translated_, free_variables, fuel);
  if (normal == nullptr) return std::nullopt;
  return translate_back(store, *normal, free_variables);
}

bool DescribedLambda::translate(const DeBruijn& program) {
  const auto app = static_cast<std::uint32_t>(rules_.labels.app);
  const auto lam = static_cast<std::uint32_t>(rules_.labels.lam);
  translated_.steps.resize(program.steps.size());
  DeBruijn::Step* next = translated_.steps.data();
  unsigned is_foreign = 0;
  for (const auto [op, operand] : program.steps) {
    const StepTranslations::Row& row = step_translations.rows[static_cast<std::size_t>(op)];
    *next = {row.op, operand & row.operand_mask};
    next += row.is_kept | (one_if(op == DeBruijn::Op::close) & one_if(operand == 2));
    is_foreign |= row.is_foreign | (one_if(op == DeBruijn::Op::constructor) &
                                    one_if(operand != app) & one_if(operand != lam));
  }
  translated_.steps.resize(static_cast<std::size_t>(next - translated_.steps.data()));
  return is_foreign == 0;
}

/// In the evaluator's result, the free variables are indices too.
Term DescribedLambda::translate_back(Store& store, const DeBruijn& normal, Width scope) {
  terms_.clear();
  for (const auto [op, operand] : normal.steps) {
    if (op == DeBruijn::Op::bound) {
      push_quickly(terms_, variable(level_of(Index{operand}, scope), scope));
    } else if (op == DeBruijn::Op::open) {
      ++scope;
    } else if (op == DeBruijn::Op::lambda) {
      terms_.back() = lambda_around(store, terms_.back());
      --scope;
    } else {
      const Term argument = terms_.back();
      terms_.pop_back();
      terms_.back() = pair(store, rules_.labels.app, terms_.back(), argument);
    }
  }
  return terms_.back();
}

/// In a beta normal form, eta makes no beta redex, so it is done from the leaves up.
Term DescribedLambda::lambda_around(Store& store, Term body) const {
  if (rules_.has_eta && store.label(body.node) == rules_.labels.app &&
      store.right(body.node) == NodeId::variable) {
    const Level innermost{body.scope() - 1};
    const Term function = left_of(store, body);
    if (body.thinning.keeps(innermost) && !function.thinning.keeps(innermost))
      return in_scope(function, body.scope() - 1);
  }
  return bind(store, rules_.labels.lam, 1, body);
}

} // namespace codb::direct
