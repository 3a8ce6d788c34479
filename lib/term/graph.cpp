#include "term/graph.hpp"

#include "base/hash_table.hpp"

namespace codb {

std::optional<Term> copy_term(const Store& from, Term term, Store& to, CopyOptions options) {
  HashMap<NodeId, NodeId> copies;
  copies.find_or_add(NodeId::variable, NodeId::variable);
  const auto copy_of = [&](NodeId node) { return *copies.find(node); };
  const auto copy = [&](NodeId node) {
    switch (from.shape(node)) {
    case Shape::pair:
      return to.add_pair(from.label(node), copy_of(from.left(node)), copy_of(from.right(node)),
                         from.cover(node));
    case Shape::binder: {
      const Hint hint = options.keeps_hints ? from.hint(node) : Hint::none;
      return to.add_binder(from.label(node), from.usage(node), copy_of(from.body(node)),
                           hint == Hint::none ? hint : to.add_hint(from.names(hint)));
    }
    case Shape::datum: return to.add_datum(from.datum(node));
    default: return to.add_unit(from.label(node));
    }
  };
  std::size_t entered = 0;
  finish_children_first(
      from, term.node,
      [&](NodeId node) { return copies.find(node) != nullptr || ++entered > options.most_nodes; },
      [&](NodeId node) {
        if (entered <= options.most_nodes) copies.find_or_add(node, copy(node));
      });
  if (entered > options.most_nodes) return std::nullopt;
  return Term{copy_of(term.node), term.thinning};
}

} // namespace codb
