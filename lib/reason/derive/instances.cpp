#include "reason/derive/instances.hpp"

namespace codb::derive {

Instances::Instances(const Program& program, Problem& problem, Unifier& unifier)
    : program_(program), problem_(problem), unknowns_(problem.unknowns()),
      store_(unknowns_.store()), unifier_(unifier), substituter_(store_),
      leaves_(program.leaves.size(), no_node) {}

bool Instances::match(const Use& use, std::span<const Opened> arguments) {
  unmatched_.clear();
  for (std::size_t at = arguments.size(); at-- > 0;) unmatched_.push(arguments[at]);
  const Part* parts = use.clause->parts.data();
  for (std::uint32_t place = 1; !unmatched_.empty();) {
    const Part& part = parts[place];
    const Opened found = unmatched_.pop();
    if (part.op == Part::Op::hole && part.is_first && part.arguments == part.depth) {
      use.slots[part.operand] =
          Opened(found.body(), part.binds == part.depth ? found.hint : Hint::none);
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

bool Instances::match_constructor(const Part& part, Term term) {
  if (part.op == Part::Op::leaf) return term.node == leaf(part.operand);
  if (store_.label(term.node) != part.label) return false;
  const std::size_t before = unmatched_.size();
  push_arguments(term, unmatched_);
  return unmatched_.size() - before == part.arguments;
}

bool Instances::match_in_full(const Use& use, std::uint32_t place, Term term) {
  const std::uint32_t end = use.clause->parts[place].end;
  add_unknowns(use, place, end);
  return unify(term, make(use, place, end, 0).front().body());
}

bool Instances::unify(Term left, Term right) {
  if (left == right) return true;
  const auto is_final = [&](NodeId node) {
    return !unknowns_.occur_in(node) && !store_.has_hint(node);
  };
  if (is_final(left.node) && is_final(right.node)) return false;
  return !has_failed(unifier_.unify(left, right));
}

/// The last goes first.
void Instances::push_arguments(Term term, Buffer<Opened>& stack) const {
  const auto opened = [&](Term binder) {
    return Opened(body_of(store_, binder), store_.hint(binder.node));
  };
  const auto push = [&](Term member) {
    stack.push(is_abstraction(store_, member.node) ? opened(member) : Opened(member));
  };
  if (store_.shape(term.node) == Shape::binder) stack.push(opened(term));
  if (store_.shape(term.node) != Shape::pair) return;
  do {
    push(right_of(store_, term));
    term = left_of(store_, term);
  } while (is_list(store_, term.node));
  push(term);
}

std::span<const Opened> Instances::arguments_of(Term judgement) {
  made_.clear();
  push_arguments(judgement, made_);
  std::reverse(made_.begin(), made_.end());
  return made_;
}

void Instances::add_unknowns(const Use& use, std::uint32_t first, std::uint32_t end) {
  for (const Part& part : std::span(use.clause->parts).subspan(first, end - first)) {
    if (part.is_first)
      use.slots[part.operand] = Opened(new_unknown(part, use.scope, part.arguments));
  }
}

/// It is opened. One for data has no variable in its home, so it never comes to have a spine.
Term Instances::new_unknown(const Part& part, Width home, Width parameters) {
  if (part.is_data) return unknowns_.bare(unknowns_.add(), home + parameters);
  const Unknown unknown = unknowns_.add(home);
  if (parameters == 0) return unknowns_.bare(unknown, home);
  spine_.clear();
  for (Width at = 0; at < parameters; ++at)
    spine_.push(variable(Level{home + at}, home + parameters));
  return unknowns_.apply(unknown, spine_, home + parameters);
}

std::span<const Opened> Instances::make(const Use& use, std::uint32_t first, std::uint32_t end,
                                        Width locals) {
  made_.clear();
  const Part* parts = use.clause->parts.data();
  while (end > first) made_.push(made(use, parts[--end], use.scope + locals));
  std::reverse(made_.begin(), made_.end());
  return made_;
}

/// Its arguments have been made. The first `locals` variables are bound by no term.
Opened Instances::made(const Use& use, const Part& part, Width locals) {
  const Width scope = use.scope + part.depth;
  switch (part.op) {
  case Part::Op::hole: return filled_hole(use, part, locals);
  case Part::Op::constructor: return Opened(take_constructor(part.label, part.arguments, scope));
  case Part::Op::leaf: return Opened(closed(leaf(part.operand), scope));
  case Part::Op::variable:
    return Opened(apply_variable(store_, variable(Level{use.scope + part.operand}, scope),
                                 take_spine(part.arguments, scope)));
  case Part::Op::slot: {
    const Term body = unknowns_.followed(use.slots[part.operand].body(), 0);
    return Opened(
        unknowns_.followed(unknowns_.applied(body, take_spine(part.arguments, scope)), locals));
  }
  case Part::Op::wildcard: return Opened(in_scope(new_unknown(part, locals, part.operand), scope));
  case Part::Op::given: break;
  }
  return Opened(given(use, part));
}

/// The value keeps its node, and only its thinning changes.
Opened Instances::filled_hole(const Use& use, const Part& hole, Width locals) {
  const Opened& value = use.slots[hole.operand];
  Term term = value.body();
  if (hole.depth != hole.arguments && hole.arguments == 0) {
    term = in_scope(term, use.scope + hole.depth);
  } else if (hole.depth != hole.arguments) {
    const auto [outer, usage] = split(term.thinning, hole.arguments);
    term.thinning = concatenate(resize(outer, use.scope + hole.depth - hole.arguments), usage);
  }
  // What has been found goes in now, so that a finished term has no unknown to look out for.
  if (unknowns_.is_flexible(term)) term = unknowns_.followed(term, locals);
  return Opened(term, hole.binds == hole.arguments ? value.hint : Hint::none);
}

Term Instances::given(const Use& use, const Part& part) {
  const Width scope = use.scope + part.depth;
  const Term term = in_scope(problem_.terms()[part.operand], scope);
  if (use.clause->unwritten.empty()) return term;
  Thinning active = Thinning::none(scope);
  images_.clear();
  term.thinning.for_each_kept([&](Level level) {
    const std::optional<Part>& image = use.clause->unwritten[number_of(level)];
    if (!image) return;
    active = unite(active, Thinning::only(level, scope));
    images_.push(image_in_goal(use, *image, scope));
  });
  return substituter_.substitute(term, active, images_);
}

Term Instances::image_in_goal(const Use& use, const Part& image, Width scope) {
  if (image.op == Part::Op::variable) return variable(Level{use.scope + image.operand}, scope);
  if (image.op == Part::Op::hole) return in_scope(use.slots[image.operand].body(), scope);
  return bind(store_, Label::none, image.operand, new_unknown(image, scope, image.operand));
}

Term Instances::abstraction(const Opened& argument, Width scope) {
  return bind(store_, Label::none, argument.thinning.width() - scope, argument.body(),
              argument.hint);
}

Term Instances::take_constructor(Label label, std::uint32_t count, Width scope) {
  const Opened first = made_.pop();
  if (count == 1)
    return bind(store_, label, first.thinning.width() - scope, first.body(), first.hint);
  Term term = abstraction(first, scope);
  while (--count > 0)
    term = pair(store_, count == 1 ? label : Label::none, term, abstraction(made_.pop(), scope));
  return term;
}

std::span<const Term> Instances::take_spine(std::uint32_t count, Width scope) {
  spine_.clear();
  for (; count > 0; --count) spine_.push(abstraction(made_.pop(), scope));
  return spine_;
}

Term Instances::constructed(Label label, std::span<const Opened> arguments, Width scope) {
  spine_.clear();
  for (const Opened& argument : arguments) spine_.push(abstraction(argument, scope));
  return construct(store_, label, spine_, scope);
}

NodeId Instances::leaf(std::uint32_t number) {
  NodeId& node = leaves_[number];
  if (node != no_node) return node;
  const Leaf& leaf = program_.leaves[number];
  const auto* label = std::get_if<Label>(&leaf);
  return node =
             label != nullptr ? store_.add_unit(*label) : store_.add_datum(std::get<Datum>(leaf));
}

Keys Instances::keys_of(std::span<Opened> arguments, Width scope) {
  Keys keys{};
  for (std::size_t at = 0; at < std::min(keys.size(), arguments.size()); ++at) {
    if (arguments[at].thinning.width() != scope) continue;
    Term term = arguments[at].body();
    if (unknowns_.is_flexible(term)) arguments[at] = Opened(term = unknowns_.head_form(term));
    const Label label = store_.label(term.node);
    if (label >= Label::first_described)
      keys[at] = label == unknown_label ? Key::any : key_of(label);
    else if (has_variable_head(store_, term.node)) keys[at] = key_of(head_of(store_, term));
    else keys[at] = key_of(store_.datum(term.node));
  }
  return keys;
}

} // namespace codb::derive
