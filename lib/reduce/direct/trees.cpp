#include "reduce/direct/trees.hpp"

#include "base/push.hpp"

namespace codb::direct {

TreeArena::TreeArena(std::size_t capacity)
    : trees_(new Tree[capacity]), parts_(new Tree*[capacity]) {
  for (std::uint32_t index = 0; index < Tree::most_bound; ++index)
    variables_.at(index) = {
        std::uint64_t{1} << index, nullptr, {Head::Kind::bound, index}, 0, 1, 1, true, nullptr};
  restart(capacity);
}

void TreeArena::restart(std::size_t fuel) {
  next_tree_ = trees_.get();
  next_part_ = parts_.get();
  fuel_ = fuel;
  data_.clear();
}

void TreeArena::give_up() { throw GiveUp(); }

Tree* TreeArena::add_datum(Datum value) {
  if (const auto* text = std::get_if<std::string>(&value)) spend(text->size() / sizeof(Tree));
  Tree* const tree = branch({Head::Kind::datum, static_cast<std::uint32_t>(data_.size())}, {});
  tree->is_normal = true;
  data_.push_back(std::move(value));
  return tree;
}

inline void TreeArena::load_branch(Head head, std::uint32_t count) {
  const std::span<Tree*> parts = new_parts(count);
  for (std::size_t at = count; at-- > 0; loaded_.pop_back()) parts[at] = loaded_.back();
  push_quickly(loaded_, branch(head, parts));
}

std::span<Tree* const> TreeArena::load(const DeBruijn& program) {
  using enum DeBruijn::Op;
  loaded_.clear();
  definitions_.clear();
  open_heads_.clear();
  for (const auto [op, operand] : program.steps) {
    switch (op) {
    case bound: push_quickly(loaded_, variable(operand)); break;
    case free: push_quickly(loaded_, branch({Head::Kind::free, operand}, {})); break;
    case datum: push_quickly(loaded_, add_datum(program.data[operand])); break;
    case constructor: push_quickly(open_heads_, {Head::Kind::constructor, operand}); break;
    case open:
      if (operand >= Tree::most_bound) give_up();
      push_quickly(open_heads_, {Head::Kind::binder, operand});
      break;
    case spine:
      if (loaded_.back()->head.kind() != Head::Kind::free) give_up();
      push_quickly(open_heads_, loaded_.back()->head);
      loaded_.pop_back();
      break;
    case abstract:
    case close:
      load_branch(open_heads_.back(), op == abstract ? 1 : operand);
      open_heads_.pop_back();
      break;
    case define:
      definitions_.push_back(loaded_.back());
      loaded_.pop_back();
      break;
    case defined: push_quickly(loaded_, definitions_[operand]); break;
    case argument:
    case conjunct: break;
    default: give_up();
    }
  }
  return loaded_;
}

Term TreeArena::to_term(Store& store, const Tree& tree, Width scope) const {
  const std::uint32_t number = tree.head.number();
  switch (tree.head.kind()) {
  case Head::Kind::bound: return codb::variable(level_of(Index{number}, scope), scope);
  case Head::Kind::datum: return closed(store.add_datum(datum_of(tree)), scope);
  case Head::Kind::binder:
    return bind(store, Label::none, number, to_term(store, *tree.parts()[0], scope + number));
  default: break;
  }
  const bool is_constructor = tree.head.kind() == Head::Kind::constructor;
  const auto label = static_cast<Label>(number);
  if (is_constructor && tree.arity == 0) return closed(store.add_unit(label), scope);
  if (tree.arity == 0) return codb::variable(Level{number}, scope);
  // The layout of arguments is that of `construct`, which would want them all in an array first.
  const Tree& first = *tree.parts().front();
  if (is_constructor && tree.arity == 1) {
    const Width binds = first.head.binds();
    return bind(store, label, binds,
                to_term(store, binds > 0 ? *first.parts()[0] : first, scope + binds));
  }
  Term list = to_term(store, first, scope);
  for (std::size_t at = 1; at < tree.arity; ++at) {
    const bool is_root = is_constructor && at + 1 == tree.arity;
    list =
        pair(store, is_root ? label : Label::none, list, to_term(store, *tree.parts()[at], scope));
  }
  return is_constructor ? list
                        : pair(store, Label::spine, codb::variable(Level{number}, scope), list);
}

} // namespace codb::direct
