#include "reason/confluence/critical_pairs.hpp"

#include "base/fresh_name.hpp"
#include "reason/overlaps/exclusion.hpp"
#include "term/eta.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <map>

namespace codb {
namespace {

/// Finds the unknowns of an overlap, and their kinds by where they stand in its term.
class KindFinder {
public:
  struct Found {
    Variable variable;
    std::size_t place; ///< in order of appearance
  };

  KindFinder(Store& store, const Syntax& syntax, Budget& work_budget)
      : store_(store), syntax_(syntax), work_budget_(work_budget), unknowns_(store) {}

  std::map<Unknown, Found> run(const Overlap& overlap) {
    add_parts(overlap.term);
    while (!waiting_.empty()) {
      work_budget_.add_work(1);
      const auto [body, kind] = waiting_.pop();
      enter(body, *kind);
      if (unknowns_.is_flexible(body)) add_unknown(body, kind->result);
      else if (unknowns_.occur_in(body.node)) add_parts(body);
    }
    add_extras(overlap, overlap.outer_extras, overlap.outer_reduct, {});
    add_extras(overlap, overlap.inner_extras, overlap.inner_reduct, overlap.position);
    return std::move(found_);
  }

private:
  struct Part {
    Term body;
    const Kind* kind;
  };

  void enter(Term body, const Kind& kind) {
    context_.resize(body.scope() - kind.parameters.size());
    for (const Kind& parameter : kind.parameters) context_.push_back(&parameter);
  }

  /// Those that the `reduct` uses. They may depend on what is bound above the rule's `position`.
  void add_extras(const Overlap& overlap, std::span<const ExtraVariable> extras, Term reduct,
                  std::span<const std::uint32_t> position) {
    if (extras.empty()) return;
    context_.clear();
    Term term = overlap.term;
    for (const std::uint32_t argument : position) {
      add_parts(term);
      const auto [body, kind] = waiting_[waiting_.size() - 1 - argument];
      waiting_.clear();
      enter(body, *kind);
      term = body;
    }
    Buffer<Unknown> used;
    unknowns_.add_those_in(reduct.node, used);
    for (const auto [unknown, own] : extras) {
      if (std::ranges::find(used, unknown) == used.end()) continue;
      Kind kind{{}, own->result};
      for (const Kind* bound : context_) kind.parameters.push_back(*bound);
      kind.parameters.insert(kind.parameters.end(), own->parameters.begin(), own->parameters.end());
      found_.try_emplace(unknown, Found{{"", std::move(kind)}, found_.size()});
    }
  }

  void add_unknown(Term flexible, Sort sort) {
    std::vector<Term> spine;
    const Unknown unknown = unknowns_.open(flexible, spine);
    Kind kind{{}, sort};
    for (const Term given : spine)
      kind.parameters.push_back(*context_[number_of(variable_given(store_, given).value())]);
    found_.try_emplace(unknown, Found{{"", std::move(kind)}, found_.size()});
  }

  void add_parts(Term term) {
    arguments_.clear();
    add_arguments(store_, term, arguments_);
    const std::size_t first = waiting_.size();
    if (has_variable_head(store_, term.node)) {
      const Kind& head = *context_[number_of(head_of(store_, term))];
      for (std::size_t at = 0; at < arguments_.size(); ++at)
        waiting_.push({arguments_[at].body, &head.parameters[at]});
    } else {
      FieldCursor fields(syntax_.constructor(store_.label(term.node)));
      for (const Argument& argument : arguments_) {
        waiting_.push({argument.body, &kinds_.emplace_back(fields.kind())});
        const bool is_count = !fields.field().count_name.empty();
        fields.advance(is_count ? static_cast<std::uint64_t>(
                                      std::get<std::int64_t>(store_.datum(argument.body.node)))
                                : 0);
      }
    }
    std::reverse(waiting_.begin() + first, waiting_.end());
  }

  Store& store_;
  const Syntax& syntax_;
  Budget& work_budget_;
  Unknowns unknowns_;
  std::map<Unknown, Found> found_;
  std::vector<const Kind*> context_;
  std::deque<Kind> kinds_;
  Buffer<Part> waiting_;
  Buffer<Argument> arguments_;
};

constexpr std::array<std::string_view, 6> operator_signs{"+", "-", "*", "/", "%", "++"};

} // namespace

CriticalPair critical_pair_of(Store& store, const Syntax& syntax, const RuleIndex& rules,
                              const Overlap& overlap, Budget& work_budget) {
  const std::map<Unknown, KindFinder::Found> found =
      KindFinder(store, syntax, work_budget).run(overlap);
  const auto width = static_cast<Width>(found.size());
  Scope scope(width);
  // Each unknown is solved by a variable, which to the unifier's terms is a constant.
  Unknowns solutions(store, width);
  for (const auto& [unknown, entry] : found) {
    while (solutions.mark().unknowns <= static_cast<std::size_t>(unknown))
      static_cast<void>(solutions.add());
    scope[entry.place] = entry.variable;
    Kind& kind = scope[entry.place].kind;
    const Level level{static_cast<Width>(entry.place)};
    if (is_data(kind.result)) {
      const auto ignored = static_cast<Width>(std::exchange(kind.parameters, {}).size());
      solutions.solve(unknown, bind(store, Label::none, ignored, variable(level, width + ignored)));
    } else {
      solutions.solve(unknown, eta_long(store, level, kind, width));
    }
  }
  name_variables(syntax, scope);
  const auto with_variables = [&](Term term) { return solutions.resolved(in_scope(term, width)); };
  CriticalPair pair{overlap.outer,
                    overlap.inner,
                    overlap.position,
                    std::move(scope),
                    with_variables(overlap.term),
                    with_variables(overlap.outer_reduct),
                    with_variables(overlap.inner_reduct),
                    !overlap.constraints.empty(),
                    terms_exclude(store, rules, overlap, work_budget),
                    CriticalPair::Standing::open};
  // Setting up `solutions` costs in proportion to the store.
  work_budget.add_work(solutions.work_done() + store.size() / 128 + 20);
  if (data_exclude(store, overlap.constraints, work_budget))
    pair.standing = CriticalPair::Standing::excluded;
  else if (pair.outer_reduct == pair.inner_reduct) pair.standing = CriticalPair::Standing::trivial;
  return pair;
}

void name_variables(const Syntax& syntax, Scope& scope) {
  constexpr std::array<std::string_view, 3> letters{"xyzuvw", "FGH", "nmk"};
  std::array<std::size_t, 3> used{};
  for (Variable& variable : scope) {
    std::size_t family = variable.kind.parameters.empty() ? 0 : 1;
    if (is_data(variable.kind.result)) family = 2;
    variable.name = next_free_name(
        used.at(family), [&](std::size_t ordinal) { return nth_name(ordinal, letters.at(family)); },
        [&](const std::string& name) { return syntax.find_constructor(name).has_value(); });
  }
}

Syntax with_operators(Syntax syntax) {
  for (const std::string_view sign : operator_signs)
    syntax.add_constructor({std::string(sign), Sort::integer, {}});
  return syntax;
}

Term with_operators(Store& store, const Syntax& syntax, Term term) {
  const std::size_t first = static_cast<std::size_t>(Label::first_described) +
                            syntax.constructors().size() -
                            static_cast<std::size_t>(Expression::Op::add);
  term.node = GraphRewriter(store).run(term.node, [&](NodeId node) {
    if (store.label(node) != arithmetic_label) return node;
    const Term arithmetic = whole(node, support_of(store, node));
    const Term leading = left_of(store, arithmetic);
    const auto op = std::get<std::int64_t>(store.datum(store.left(leading.node)));
    return pair(store, static_cast<Label>(first + static_cast<std::size_t>(op)),
                right_of(store, leading), right_of(store, arithmetic))
        .node;
  });
  return term;
}

} // namespace codb
