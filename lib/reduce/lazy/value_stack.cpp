#include "reduce/lazy/value_stack.hpp"

#include "reduce/lazy/numerals.hpp"
#include "term/lambda.hpp"

#include <ranges>

namespace codb::lazy {
namespace {

constexpr Word cell_size = object_size(2);

/// Joins the terms into one, as the arguments of an atom, so that they share code and constants.
Term as_arguments(Store& store, std::span<const Term> terms) {
  Term all = closed(store.add_unit(Label::cut), terms.front().scope());
  for (const Term term : std::views::reverse(terms)) all = app(store, all, term);
  return factor_numerals(store, all);
}

} // namespace

ValueStack::ValueStack(Store& store, std::span<const Term> terms, Budget& steps)
    : store_(store), machine_(store, as_arguments(store, terms), steps, Collection::when_full),
      roots_(machine_.roots()) {
  push(roots_.current);
  static_cast<void>(open(unlimited_work));
  pop();
}

std::optional<Head> ValueStack::open(Work pause_at) {
  opened_.beat();
  roots_.current = pop();
  const Word bottom = roots_.base;
  std::optional<Head> head;
  try {
    const Work own_work = opened_.beats() * work_per_value;
    if (machine_.evaluate(pause_at - std::min(pause_at, own_work))) head = head_of_current();
    else suspend();
    push(std::exchange(roots_.current, null_ref));
  } catch (const Failure& failure) {
    if (failure.status() != Status::loops) throw;
    // The thunks that were waiting stay black holes, as they should.
    roots_.frames.truncate(1);
    roots_.old_frames = 0;
    roots_.current = null_ref;
    while (roots_.stack.size() > bottom) pop();
    roots_.base = bottom;
    head = Head{Head::Kind::black_hole};
  }
  return head;
}

Head ValueStack::head_of_current() {
  const Word* value = machine_.heap().object(roots_.current);
  while (value[0] == header::stuck || value[0] == header::partial) {
    opened_.beat();
    machine_.push(read_through(roots_.current, value[2]));
    roots_.current = read_through(roots_.current, value[1]);
    value = machine_.heap().object(roots_.current);
  }
  const auto given = static_cast<Word>(roots_.stack.size() - roots_.base);
  if (value[0] == header::variable) return {Head::Kind::variable, value[1], given};
  if (value[0] == header::atom) return {Head::Kind::atom, value[1], given};

  BytecodeProgram& program = machine_.program();
  NodeId lambda = program.source(program.block(program.block_at(value[0])));
  for (Word skipped = 0; skipped < given; ++skipped) lambda = store_.body(lambda);
  return {Head::Kind::function, number_of(lambda), given,
          program.code()[value[0] + entry::arity] - given};
}

/// Takes the arguments above the base into the current object. There must be room.
void ValueStack::wrap_arguments() {
  while (roots_.stack.size() > roots_.base) {
    roots_.current = machine_.heap().add_object(header::suspended,
                                                std::array{roots_.current, roots_.stack.pop()});
  }
  roots_.old_stack = std::min(roots_.old_stack, roots_.base);
}

void ValueStack::close(Word arguments) {
  machine_.reserve(arguments * cell_size);
  roots_.current = pop();
  roots_.base -= arguments;
  wrap_arguments();
  push(std::exchange(roots_.current, null_ref));
}

void ValueStack::apply_to_variables(Level first, Word count) {
  machine_.reserve(count * (cell_size + object_size(0)));
  Heap& heap = machine_.heap();
  Ref value = pop();
  for (Word at = 0; at < count; ++at) {
    value =
        heap.add_object(header::suspended,
                        std::array{value, heap.add_leaf(header::variable, number_of(first) + at)});
  }
  push(value);
}

/// Turns the stack into heap objects: each thunk under evaluation is updated with what is left of
/// its computation, which goes on when that thunk is next entered.
void ValueStack::suspend() {
  const Word bottom = roots_.frames.size() > 1 ? roots_.frames[1].outer_base : roots_.base;
  machine_.reserve(static_cast<Word>(roots_.stack.size() - bottom) * cell_size);
  for (wrap_arguments(); roots_.frames.size() > 1; wrap_arguments()) {
    const Continuation frame = roots_.frames.pop();
    roots_.current = shared(roots_.current);
    machine_.heap().redirect(frame.thunk, roots_.current);
    roots_.base = frame.outer_base;
  }
  roots_.old_frames = 0;
}

} // namespace codb::lazy
