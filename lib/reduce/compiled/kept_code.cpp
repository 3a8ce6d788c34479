#include "reduce/compiled/kept_code.hpp"

#include "reduce/compiled/engine.hpp"

namespace codb::compiled {
namespace {

/// The same term in another store.
Term copied(const Store& from, Term term, Store& to) {
  HashMap<NodeId, NodeId> copies;
  copies.find_or_add(NodeId::variable, NodeId::variable);
  const auto copy_of = [&](NodeId node) { return *copies.find(node); };
  const auto copy = [&](NodeId node) {
    switch (from.shape(node)) {
    case Shape::pair:
      return to.add_pair(from.label(node), copy_of(from.left(node)), copy_of(from.right(node)),
                         from.cover(node));
    case Shape::binder: {
      const Hint hint = from.hint(node);
      return to.add_binder(from.label(node), from.usage(node), copy_of(from.body(node)),
                           hint == Hint::none ? hint : to.add_hint(from.names(hint)));
    }
    case Shape::datum: return to.add_datum(from.datum(node));
    default: return to.add_unit(from.label(node));
    }
  };
  finish_children_first(
      from, term.node, [&](NodeId node) { return copies.find(node) != nullptr; },
      [&](NodeId node) { copies.find_or_add(node, copy(node)); });
  return {copy_of(term.node), term.thinning};
}

} // namespace

/// Code refers to nodes, so it has a store of its own.
struct KeptCode::Kept {
  const Rule* rules = nullptr;
  Entry entry = Entry::lazy;
  Store store;
  Budget steps;
  std::optional<Engine> engine;
  std::size_t constants_at_first = 0;

  /// Each term leaves nodes and constants behind, and every later one must make the constants.
  [[nodiscard]] bool is_cluttered() const {
    constexpr std::uint32_t most_nodes = 100'000;
    return store.size() > most_nodes || engine->constants() > 2 * constants_at_first + 1000;
  }
};

KeptCode::KeptCode() = default;
KeptCode::~KeptCode() = default;

std::optional<Term> KeptCode::try_on(Store& store, Term term, const Reduction& reduction, Work work,
                                     Effort& effort) {
  constexpr std::uint32_t largest_term = 1000;
  if (store.tree_size(term.node) > largest_term) return std::nullopt;
  const Entry entry = reduction.strategy == Strategy::applicative ? Entry::eager : Entry::lazy;
  // Unless all goes well, the machine is left in no state to go on with.
  std::unique_ptr<Kept> kept = std::move(kept_);
  try {
    if (!kept || kept->rules != reduction.rules->data() || kept->entry != entry) {
      kept = std::make_unique<Kept>();
      kept->rules = reduction.rules->data();
      kept->entry = entry;
    }
    kept->steps = Budget({.steps = reduction.max_steps});
    const Term copy = copied(store, term, kept->store);
    if (kept->engine) kept->engine->restart(copy);
    else kept->engine.emplace(kept->store, copy, *reduction.rules, entry, kept->steps);
    const std::optional<Term> normal = kept->engine->advance(work);
    if (!normal) return std::nullopt;

    const Term result = copied(kept->store, *normal, store);
    effort.steps = kept->steps.steps();
    if (kept->constants_at_first == 0) kept->constants_at_first = kept->engine->constants();
    if (!kept->is_cluttered()) kept_ = std::move(kept);
    return result;
  } catch (const Failure&) {
    return std::nullopt; // it will come again, where it can be dealt with
  }
}

} // namespace codb::compiled
