#include "reason/derive/clauses/instantiator.hpp"

namespace codb::derive {

Instantiator::Instantiator(const ClauseSet& clause_set, Problem& problem, Unifier& unifier)
    : clause_set_(clause_set), problem_(problem), unknowns_(problem.unknowns()),
      store_(unknowns_.store()), unifier_(unifier), substituter_(store_),
      leaves_(clause_set.leaves.size(), no_node) {}

bool Instantiator::match(const ClauseUse& use, std::span<const OpenedTerm> arguments) {
  unmatched_.clear();
  for (std::size_t at = arguments.size(); at-- > 0;) unmatched_.push(arguments[at]);
  const Part* parts = use.clause->parts.data();
  for (std::uint32_t place = 1; !unmatched_.empty();) {
    const Part& part = parts[place];
    const OpenedTerm found = unmatched_.pop();
    if (part.op == Part::Op::hole && part.is_first && part.arguments == part.depth) {
      use.slots[part.operand] =
          OpenedTerm(found.body(), part.binds == part.depth ? found.hint : Hint::none);
    } else if (part.op <= Part::Op::leaf) {
      const Term term = unknowns_.head_form(found.body());
      if (!unknowns_.is_flexible(term)) {
        if (!match_constructor(part, term)) return false;
        ++place;
        continue;
      }
      if (!match_in_full(use, place, term)) return false;
    } else if (part.op != Part::Op::wildcard && !match_in_full(use, place, found.body())) {
      return false;
    }
    place = part.end;
  }
  return true;
}

bool Instantiator::match_constructor(const Part& part, Term term) {
  if (part.op == Part::Op::leaf) return term.node == leaf(part.operand);
  if (store_.label(term.node) != part.label) return false;
  const std::size_t before = unmatched_.size();
  push_arguments(term, unmatched_);
  return unmatched_.size() - before == part.arguments;
}

bool Instantiator::match_in_full(const ClauseUse& use, std::uint32_t place, Term term) {
  const std::uint32_t end = use.clause->parts[place].end;
  add_unknowns(use, place, end);
  return unify(term, make(use, place, end, 0).front().body());
}

bool Instantiator::unify(Term left, Term right) {
  if (left == right) return true;
  const auto is_final = [&](NodeId node) {
    return !unknowns_.occur_in(node) && !store_.has_hint(node);
  };
  if (is_final(left.node) && is_final(right.node)) return false;
  return !has_failed(unifier_.unify(left, right));
}

/// Leaves the first argument on top.
void Instantiator::push_arguments(Term term, Buffer<OpenedTerm>& stack) const {
  const auto opened = [&](Term binder) {
    return OpenedTerm(body_of(store_, binder), store_.hint(binder.node));
  };
  const auto push = [&](Term member) {
    stack.push(is_abstraction(store_, member.node) ? opened(member) : OpenedTerm(member));
  };
  if (store_.shape(term.node) == Shape::binder) stack.push(opened(term));
  if (store_.shape(term.node) != Shape::pair) return;
  do {
    push(right_of(store_, term));
    term = left_of(store_, term);
  } while (is_list(store_, term.node));
  push(term);
}

std::span<const OpenedTerm> Instantiator::arguments_of(Term judgement) {
  made_.clear();
  push_arguments(judgement, made_);
  std::reverse(made_.begin(), made_.end());
  return made_;
}

void Instantiator::add_unknowns(const ClauseUse& use, std::uint32_t first, std::uint32_t end) {
  for (const Part& part : std::span(use.clause->parts).subspan(first, end - first)) {
    if (part.is_first)
      use.slots[part.operand] = OpenedTerm(new_unknown(part, use.scope, part.arguments));
  }
}

void Instantiator::choose(const ClauseUse& use, const Instruction& instruction) {
  const Kind& kind = instruction.introduced;
  const Part part{.op = Part::Op::hole, .is_data = is_data(kind.result)};
  use.slots[instruction.slot] = OpenedTerm(new_unknown(part, use.scope + instruction.locals,
                                                       static_cast<Width>(kind.parameters.size())));
}

Denial Instantiator::denial(const Clause& clause, const Instruction& deny,
                            std::span<const Term> slots, Width scope) {
  Denial denial{{&deny, &clause.instructions[deny.partner] + 1}};
  std::vector<OpenedTerm> values(slots.begin(), slots.end());
  const ClauseUse use{&clause, values.data(), scope};
  const std::size_t first_unknown = unknowns_.mark().unknowns;
  for (const Instruction& instruction : denial.instructions) {
    if (instruction.op == Premise::Op::choose) {
      choose(use, instruction);
      denial.terms.push_back(values[instruction.slot].body());
    }
    if (instruction.premise->term_count() == 0) continue;
    is_showing_ = true;
    for (const OpenedTerm& term : make(use, instruction.first_part, instruction.end_part, 0))
      denial.terms.push_back(term.body());
    is_showing_ = false;
  }
  for (std::size_t number = first_unknown; number < unknowns_.mark().unknowns; ++number)
    denial.own_unknowns.push_back(static_cast<Unknown>(number));
  return denial;
}

/// The result is in the scope of the home and the parameters. An unknown for data has no local in
/// its home, so raising never gives it a spine.
Term Instantiator::new_unknown(const Part& part, Width home, Width parameters) {
  if (part.is_data || is_showing_) return unknowns_.bare(unknowns_.add(), home + parameters);
  const Unknown unknown = unknowns_.add(home);
  if (parameters == 0) return unknowns_.bare(unknown, home);
  spine_.clear();
  for (Width at = 0; at < parameters; ++at)
    spine_.push(variable(Level{home + at}, home + parameters));
  return unknowns_.apply(unknown, spine_, home + parameters);
}

std::span<const OpenedTerm> Instantiator::make(const ClauseUse& use, std::uint32_t first,
                                               std::uint32_t end, Width locals) {
  made_.clear();
  const Part* parts = use.clause->parts.data();
  const Width unbound = is_showing_ ? 0 : use.scope + locals;
  while (end > first) made_.push(made(use, parts[--end], unbound));
  std::reverse(made_.begin(), made_.end());
  return made_;
}

/// Builds `part` from its arguments, which are on top of `made_`. The first `locals` variables are
/// bound by no term.
OpenedTerm Instantiator::made(const ClauseUse& use, const Part& part, Width locals) {
  const Width scope = use.scope + part.depth;
  switch (part.op) {
  case Part::Op::hole: return filled_hole(use, part, locals);
  case Part::Op::constructor:
    return OpenedTerm(take_constructor(part.label, part.arguments, scope));
  case Part::Op::leaf: return OpenedTerm(closed(leaf(part.operand), scope));
  case Part::Op::variable:
    return OpenedTerm(apply_variable(store_, variable(Level{use.scope + part.operand}, scope),
                                     take_spine(part.arguments, scope)));
  case Part::Op::slot: {
    const Term body = unknowns_.followed(use.slots[part.operand].body(), 0);
    return OpenedTerm(
        unknowns_.followed(unknowns_.applied(body, take_spine(part.arguments, scope)), locals));
  }
  case Part::Op::wildcard:
    return OpenedTerm(in_scope(new_unknown(part, locals, part.operand), scope));
  case Part::Op::given: break;
  }
  return OpenedTerm(given(use, part));
}

/// The value keeps its node, and only its thinning changes.
OpenedTerm Instantiator::filled_hole(const ClauseUse& use, const Part& hole, Width locals) {
  const OpenedTerm& value = use.slots[hole.operand];
  Term term = value.body();
  if (hole.depth != hole.arguments && hole.arguments == 0) {
    term = in_scope(term, use.scope + hole.depth);
  } else if (hole.depth != hole.arguments) {
    const auto [outer, usage] = split(term.thinning, hole.arguments);
    term.thinning = concatenate(resize(outer, use.scope + hole.depth - hole.arguments), usage);
  }
  // Putting the solution in now keeps ground terms free of unknowns, so occurs checks skip them.
  if (unknowns_.is_flexible(term)) term = unknowns_.followed(term, locals);
  return OpenedTerm(term, hole.binds == hole.arguments ? value.hint : Hint::none);
}

Term Instantiator::given(const ClauseUse& use, const Part& part) {
  const Width scope = use.scope + part.depth;
  const Term term = in_scope(problem_.terms()[part.operand], scope);
  if (use.clause->replacements.empty()) return term;
  Thinning active = Thinning::none(scope);
  images_.clear();
  term.thinning.for_each_kept([&](Level level) {
    const std::optional<Part>& image = use.clause->replacements[number_of(level)];
    if (!image) return;
    active = unite(active, Thinning::only(level, scope));
    images_.push(image_in_goal(use, *image, scope));
  });
  return substituter_.substitute(term, active, images_);
}

Term Instantiator::image_in_goal(const ClauseUse& use, const Part& image, Width scope) {
  if (image.op == Part::Op::variable) return variable(Level{use.scope + image.operand}, scope);
  if (image.op == Part::Op::hole) {
    return in_scope(bind(store_, Label::none, image.arguments, use.slots[image.operand].body()),
                    scope);
  }
  return bind(store_, Label::none, image.operand, new_unknown(image, scope, image.operand));
}

Term Instantiator::abstraction(const OpenedTerm& argument, Width scope) {
  return bind(store_, Label::none, argument.thinning.width() - scope, argument.body(),
              argument.hint);
}

Term Instantiator::take_constructor(Label label, std::uint32_t count, Width scope) {
  const OpenedTerm first = made_.pop();
  if (count == 1)
    return bind(store_, label, first.thinning.width() - scope, first.body(), first.hint);
  Term term = abstraction(first, scope);
  while (--count > 0)
    term = pair(store_, count == 1 ? label : Label::none, term, abstraction(made_.pop(), scope));
  return term;
}

std::span<const Term> Instantiator::take_spine(std::uint32_t count, Width scope) {
  spine_.clear();
  for (; count > 0; --count) spine_.push(abstraction(made_.pop(), scope));
  return spine_;
}

Term Instantiator::constructed(Label label, std::span<const OpenedTerm> arguments, Width scope) {
  spine_.clear();
  for (const OpenedTerm& argument : arguments) spine_.push(abstraction(argument, scope));
  return construct(store_, label, spine_, scope);
}

NodeId Instantiator::leaf(std::uint32_t number) {
  NodeId& node = leaves_[number];
  if (node != no_node) return node;
  const Leaf& leaf = clause_set_.leaves[number];
  const auto* label = std::get_if<Label>(&leaf);
  return node =
             label != nullptr ? store_.add_unit(*label) : store_.add_datum(std::get<Datum>(leaf));
}

Keys Instantiator::keys_of(std::span<OpenedTerm> arguments, Width scope) {
  Keys keys{};
  for (std::size_t at = 0; at < std::min(keys.size(), arguments.size()); ++at) {
    if (arguments[at].thinning.width() != scope) continue;
    Term term = arguments[at].body();
    if (unknowns_.is_flexible(term)) arguments[at] = OpenedTerm(term = unknowns_.head_form(term));
    const Label label = store_.label(term.node);
    if (label >= Label::first_described)
      keys[at] = label == unknown_label ? Key::any : key_of(label);
    else if (has_variable_head(store_, term.node)) keys[at] = key_of(head_of(store_, term));
    else keys[at] = key_of(store_.datum(term.node));
  }
  return keys;
}

} // namespace codb::derive
