#include "write/fold/page_index.hpp"

namespace codb {
namespace {

/// `root` in another store, unless it has more than `most` nodes.
std::optional<NodeId> copy_of_small(const Store& from, NodeId root, Store& to, std::size_t most) {
  HashMap<NodeId, NodeId> copies;
  copies.find_or_add(NodeId::variable, NodeId::variable);
  std::size_t entered = 0;
  const auto copied = [&](NodeId node) {
    const Label label = from.label(node);
    switch (from.shape(node)) {
    case Shape::pair:
      return to.add_pair(label, *copies.find(from.left(node)), *copies.find(from.right(node)),
                         from.cover(node));
    case Shape::binder:
      return to.add_binder(label, from.usage(node), *copies.find(from.body(node)), Hint::none);
    case Shape::datum: return to.add_datum(from.datum(node));
    default: return to.add_unit(label);
    }
  };
  finish_children_first(
      from, root, [&](NodeId node) { return copies.find(node) != nullptr || ++entered > most; },
      [&](NodeId node) {
        if (entered <= most) copies.find_or_add(node, copied(node));
      });
  return entered > most ? std::nullopt : std::optional(*copies.find(root));
}

PageIndex make_index(const GlossaryPage& page, const QuickNormaliser& normalise) {
  PageIndex index;
  Store store;
  Fingerprints fingerprints(store);
  HintEraser hints(store);
  const std::vector<Term> terms = to_co_de_bruijn(store, page.terms, 0);
  for (std::size_t place = 0; place < terms.size(); ++place) {
    check_budget(); // each definition is too quick to look at the clock itself
    const auto add = [&](const Store& home, Fingerprints& its_fingerprints, NodeId node) {
      index.tree_sizes.insert(home.tree_size(node));
      index.places[its_fingerprints.of(node)].push_back(place);
    };
    const NodeId node = terms[place].node;
    add(store, fingerprints, node);
    if (!store.has_beta_redex(node)) continue;
    // An engine's tables are as long as its store, so each definition gets a store to itself,
    // unless to copy it would cost more than that saves.
    constexpr std::size_t always_copied = 1024;
    Store own;
    if (const auto copy = copy_of_small(store, node, own, always_copied + store.size() / 256)) {
      Fingerprints own_fingerprints(own);
      if (const auto normal = normalise(own, closed(*copy, 0)))
        add(own, own_fingerprints, normal->node);
    } else if (const auto normal = normalise(store, closed(hints.erase(node), 0))) {
      add(store, fingerprints, normal->node);
    }
  }
  return index;
}

} // namespace

std::shared_ptr<const PageIndex> index_of(const GlossaryPage& page,
                                          const QuickNormaliser& normalise) {
  std::unique_lock lock(page.index_mutex);
  if (page.index) return page.index;
  lock.unlock(); // two threads may both make it, but neither waits beyond its own time limit
  auto index = std::make_shared<const PageIndex>(make_index(page, normalise));
  lock.lock();
  return page.index = std::move(index);
}

} // namespace codb
