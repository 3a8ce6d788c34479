#include "term/term.hpp"

#include <algorithm>

namespace codb {
namespace {

Term list_of(Store& store, std::span<const Term> members) {
  Term list = members.front();
  for (const Term member : members.subspan(1)) list = pair(store, Label::none, list, member);
  return list;
}

void for_each_member_backwards(const Store& store, Term list, auto visit) {
  for (; is_list(store, list.node); list = left_of(store, list)) visit(right_of(store, list));
  visit(list);
}

template <class T> std::uint32_t reverse_from(Buffer<T>& items, std::size_t start) {
  std::reverse(items.begin() + start, items.end());
  return static_cast<std::uint32_t>(items.size() - start);
}

Argument open_binder(const Store& store, Term binder) {
  return {body_of(store, binder), store.usage(binder.node), store.hint(binder.node)};
}

} // namespace

Width support_of(const Store& store, NodeId node) {
  Width bound = 0;
  for (; store.shape(node) == Shape::binder; node = store.body(node)) {
    bound += store.usage(node).kept();
  }
  if (store.shape(node) == Shape::pair) return store.cover(node).width() - bound;
  return (node == NodeId::variable ? 1 : 0) - bound;
}

Term construct(Store& store, Label label, std::span<const Term> arguments, Width scope) {
  if (arguments.empty()) return closed(store.add_unit(label), scope);
  if (arguments.size() == 1) {
    const Argument only = open_argument(store, arguments.front());
    return bind(store, label, only.binds(), only.body, only.hint);
  }
  const Term leading = list_of(store, arguments.first(arguments.size() - 1));
  return pair(store, label, leading, arguments.back());
}

Term apply_variable(Store& store, Term head, std::span<const Term> arguments) {
  return arguments.empty() ? head : pair(store, Label::spine, head, list_of(store, arguments));
}

Argument open_argument(const Store& store, Term argument) {
  return is_abstraction(store, argument.node) ? open_binder(store, argument)
                                              : Argument{argument, Thinning(), Hint::none};
}

[[gnu::flatten]] std::uint32_t add_arguments(const Store& store, Term term,
                                             Buffer<Argument>& arguments) {
  const std::size_t start = arguments.size();
  const auto add = [&](Term member) { arguments.push(open_argument(store, member)); };
  if (store.shape(term.node) == Shape::binder) {
    arguments.push(open_binder(store, term));
    return 1;
  }
  if (store.label(term.node) == Label::spine) {
    for_each_member_backwards(store, right_of(store, term), add);
  } else if (store.shape(term.node) == Shape::pair) {
    add(right_of(store, term));
    for_each_member_backwards(store, left_of(store, term), add);
  }
  return reverse_from(arguments, start);
}

bool pair_arguments(const Store& store, Term left, Term right, Buffer<ArgumentPair>& pairs) {
  pairs.clear();
  const Shape shape = store.shape(left.node);
  const Label label = store.label(left.node);
  if (shape != store.shape(right.node) || label != store.label(right.node)) return false;
  if (shape == Shape::binder) {
    pairs.push({open_binder(store, left), open_binder(store, right)});
    return true;
  }
  if (shape != Shape::pair) return left == right;

  const auto add = [&](Term one, Term other) {
    pairs.push({open_argument(store, one), open_argument(store, other)});
  };
  const auto add_last = [&] {
    add(right_of(store, left), right_of(store, right));
    left = left_of(store, left);
    right = left_of(store, right);
  };
  if (label == Label::spine) {
    if (head_of(store, left) != head_of(store, right)) return false;
    left = right_of(store, left);
    right = right_of(store, right);
  } else {
    add_last();
  }
  while (is_list(store, left.node) && is_list(store, right.node)) add_last();
  if (is_list(store, left.node) || is_list(store, right.node)) return false;
  add(left, right);
  std::ranges::reverse(pairs);
  return true;
}

std::uint32_t add_members(const Store& store, Term list, Buffer<Term>& members) {
  const std::size_t start = members.size();
  for_each_member_backwards(store, list, [&](Term member) { members.push(member); });
  return reverse_from(members, start);
}

} // namespace codb
