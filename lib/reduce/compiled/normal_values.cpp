#include "reduce/compiled/normal_values.hpp"

#include "reduce/compiled/data.hpp"
#include "reduce/lazy/spines.hpp"
#include "term/lambda.hpp"

namespace codb::compiled {

using namespace lazy;

Word NormalValues::room_for(Term normal) {
  return most_words_in_datum + 3 * normal.thinning.kept();
}

Ref NormalValues::add(Term normal) {
  Heap& heap = machine_.heap();
  if (store_.shape(normal.node) == Shape::datum) {
    return add_datum(store_, heap, store_.datum(normal.node));
  }
  fields_.clear();
  normal.thinning.for_each_kept(
      [&](Level level) { fields_.push(heap.add_leaf(header::variable, number_of(level))); });
  const Term own = whole(normal.node, normal.thinning.kept());
  const NodeId code = is_abstraction(store_, own.node) ? closure_for(own) : inert(own).node;
  return heap.add_object(machine_.compiler().header_of_closure(code, own.scope()), fields_);
}

/// Instantiating a binder may make new redexes, so an abstraction gets the ordinary translation. So
/// does a spine, which has no constructor to mark.
Term NormalValues::inert(Term normal) {
  const auto stays_live = [&](NodeId node) {
    const bool binds = store_.shape(node) == Shape::binder && store_.usage(node).width() > 0;
    return binds || store_.label(node) == Label::spine ||
           (store_.label(node) == Label::none && !is_list(store_, node));
  };
  const auto form_of = [&](Term term) {
    return stays_live(term.node) ? live_.translate(term)
                                 : Term{inert_forms_[term.node], term.thinning};
  };
  Buffer<Term> members;
  finish_children_first(
      store_, normal.node, [&](NodeId node) { return stays_live(node) || inert_forms_.has(node); },
      [&](NodeId node) {
        if (is_list(store_, node)) return inert_forms_.set(node, node);
        const Term term = whole(node, support_of(store_, node));
        members.clear();
        add_unopened(store_, term, members);
        const Operator head{store_.label(node), static_cast<std::uint32_t>(members.size()), true};
        Term form = atom_for(store_, head, term.scope());
        for (const Term member : members) form = app(store_, form, form_of(member));
        inert_forms_.set(node, form.node);
        sources_.find_or_add(form.node, node);
      });
  return form_of(normal);
}

/// A body stays normal only while its variables stay distinct variables. So the closure has both
/// translations, and `choice_by_variables` picks one when it is applied.
NodeId NormalValues::closure_for(Term abstraction) {
  const Argument opened = open_argument(store_, abstraction);
  const Width scope = opened.body.scope();
  Term body = atom_for(store_, {choice_by_variables, 2 + opened.body.thinning.kept()}, scope);
  body = app(store_, app(store_, body, live_.translate(opened.body)), inert(opened.body));
  opened.body.thinning.for_each_kept(
      [&](Level level) { body = app(store_, body, variable(level, scope)); });
  return as_lambdas(store_, bind(store_, Label::none, opened.binds(), body, opened.hint).node);
}

std::optional<Term> NormalValues::find(Ref value, Width scope) {
  BytecodeProgram& program = machine_.program();
  const Word* thunk = machine_.heap().object(value);
  if (sources_.size() == 0 || thunk[0] < header::first_block) return std::nullopt;
  const Word* entry = &program.code()[thunk[0]];
  if (entry[entry::arity] > 0 || entry[entry::opcode] == word_of(Opcode::enter_constructor_0_0) ||
      entry[entry::opcode] == word_of(Opcode::take_0_0)) {
    return std::nullopt;
  }
  const Block& block = program.block(program.block_at(thunk[0]));
  const NodeId* source = sources_.find(block.node);
  if (source == nullptr || entry[entry::fields] != block.support) return std::nullopt;

  // A thinning keeps its variables in order, so any other renaming must be evaluated.
  Thinning support = Thinning::none(scope);
  Word next_level = 0;
  for (const Ref field : std::span(thunk + 1, block.support)) {
    const Word* variable = machine_.heap().value_of(field);
    if (variable[0] != header::variable || variable[1] < next_level) return std::nullopt;
    support = unite(support, Thinning::only(Level{variable[1]}, scope));
    next_level = variable[1] + 1;
  }
  return Term{*source, support};
}

} // namespace codb::compiled
