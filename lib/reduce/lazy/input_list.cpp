#include "reduce/lazy/input_list.hpp"

#include "term/lambda.hpp"

#include <array>
#include <climits>

namespace codb::lazy {
namespace {

constexpr Word list_cell_size = object_size(2);
constexpr Word leaf_size = object_size(0);

NodeId list_cell(Store& store) {
  const auto at = [](Width level) { return variable(Level{level}, 3); };
  return lam(store, app(store, app(store, at(2), at(0)), at(1))).node;
}

NodeId bit_term(Store& store, Width bit) {
  return lam(store, lam(store, variable(Level{bit}, 2))).node;
}

} // namespace

InputList::InputList(Store& store, ValueStack& values, Unit unit, Next next)
    : machine_(values.machine()), next_(std::move(next)), cut_(store.add_unit(Label::cut)),
      cell_(list_cell(store)), unread_(machine_.add_external([this] { return read_cell(); })),
      end_at_(values.held().size()) {
  constexpr Word bytes = 1U << CHAR_BIT;
  machine_.reserve(bytes * CHAR_BIT * list_cell_size + 3 * leaf_size + list_cell_size);
  const std::array bits{add_constant(bit_term(store, 0)), add_constant(bit_term(store, 1))};
  const Ref end = bits[1];
  Buffer<Ref>& held = values.held();
  held.push(end);
  if (unit == Unit::bit) {
    for (const Ref bit : bits) held.push(bit);
  } else {
    for (Word byte = 0; byte < bytes; ++byte) {
      Ref list = end;
      for (Word place = 0; place < CHAR_BIT; ++place)
        list = add_cell(bits.at(byte >> place & 1U), list);
      held.push(list);
    }
  }
  Heap& heap = machine_.heap();
  values.push(
      heap.add_object(header::suspended, std::array{values.pop(), heap.add_leaf(unread_, 0)}));
}

// There must be room for what these two add.

Ref InputList::add_constant(NodeId lambda) {
  return shared(machine_.heap().add_leaf(machine_.compiler().header_of_closure(lambda, 0), 0));
}

Ref InputList::add_cell(Ref head, Ref tail) {
  return shared(machine_.heap().add_object(machine_.compiler().header_of_closure(cell_, 2),
                                           std::array{head, tail}));
}

Ref InputList::read_cell() {
  machine_.reserve(list_cell_size + leaf_size);
  if (!next_) return machine_.heap().add_leaf(header::atom, number_of(cut_));
  const std::optional<std::uint8_t> member = next_();
  const Buffer<Ref>& held = machine_.roots().held;
  if (!member) return held[end_at_];
  return add_cell(held[end_at_ + 1 + *member], machine_.heap().add_leaf(unread_, 0));
}

} // namespace codb::lazy
