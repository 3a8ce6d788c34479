#include "write/fold/page_index.hpp"

#include "term/graph.hpp"

namespace codb {
namespace {

PageIndex make_index(const GlossaryPage& page, const QuickNormaliser& normalise) {
  PageIndex index;
  Store store;
  Fingerprints fingerprints(store);
  HintEraser hints(store);
  const std::vector<Term> terms = to_co_de_bruijn(store, page.terms, 0);
  for (std::size_t place = 0; place < terms.size(); ++place) {
    check_budget(); // one definition is too little work to reach a check of its own
    const auto add = [&](const Store& home, Fingerprints& its_fingerprints, NodeId node,
                         bool is_exact = false) {
      index.tree_sizes.insert(home.tree_size(node));
      index.matches[its_fingerprints.of(node)].push_back({place, is_exact});
    };
    const NodeId node = terms[place].node;
    add(store, fingerprints, node, true);
    if (!store.has_beta_redex(node)) continue;
    // An engine allocates tables as long as its store. So each definition is normalised in a small
    // store of its own, unless copying it there would cost more than that saves.
    constexpr std::size_t always_copied = 1024;
    Store own;
    const CopyOptions small{.keeps_hints = false, .most_nodes = always_copied + store.size() / 256};
    if (const auto copy = copy_term(store, closed(node, 0), own, small)) {
      Fingerprints own_fingerprints(own);
      if (const auto normal = normalise(own, *copy)) add(own, own_fingerprints, normal->node);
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
