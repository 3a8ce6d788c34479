#include "reduce/compiled/code_cache.hpp"

#include "reduce/compiled/engine.hpp"
#include "term/graph.hpp"

namespace codb::compiled {

/// Code refers to nodes, and a term's store is freed with the term, so the cache has its own.
struct CodeCache::Contents {
  const Rule* rules = nullptr;
  Evaluation evaluation = Evaluation::lazy;
  Store store;
  Budget steps;
  std::optional<Engine> engine;
  std::size_t constants_at_first = 0;

  /// Each term leaves nodes and constants behind, and each restart builds all the constants again.
  /// So in the end it is cheaper to compile afresh.
  [[nodiscard]] bool is_cluttered() const {
    constexpr std::uint32_t most_nodes = 100'000;
    return store.size() > most_nodes || engine->constants() > 2 * constants_at_first + 1000;
  }
};

CodeCache::CodeCache() = default;
CodeCache::~CodeCache() = default;

std::optional<Term> CodeCache::try_on(Store& store, Term term, const Reduction& reduction,
                                      Effort& effort) {
  constexpr Work most_work = 1U << 19U;
  constexpr std::uint32_t largest_term = 1000;
  if (store.tree_size(term.node) > largest_term) return std::nullopt;
  const Evaluation evaluation =
      reduction.strategy == Strategy::applicative ? Evaluation::eager : Evaluation::lazy;
  // A machine that has failed or paused cannot be restarted, so only success puts it back.
  std::unique_ptr<Contents> cached = std::move(contents_);
  try {
    if (!cached || cached->rules != reduction.rules->data() || cached->evaluation != evaluation) {
      cached = std::make_unique<Contents>();
      cached->rules = reduction.rules->data();
      cached->evaluation = evaluation;
    }
    cached->steps = Budget({.steps = reduction.max_steps});
    const Term copy = copy_term(store, term, cached->store).value();
    if (cached->engine) cached->engine->restart(copy);
    else cached->engine.emplace(cached->store, copy, *reduction.rules, evaluation, cached->steps);
    const std::optional<Term> normal = cached->engine->advance(most_work);
    if (!normal) return std::nullopt;

    const Term result = copy_term(cached->store, *normal, store).value();
    effort = {evaluation == Evaluation::eager ? Strategy::applicative : Strategy::lazy,
              cached->steps.steps()};
    if (cached->constants_at_first == 0) cached->constants_at_first = cached->engine->constants();
    if (!cached->is_cluttered()) contents_ = std::move(cached);
    return result;
  } catch (const Failure&) {
    return std::nullopt; // the next engine will meet the same failure, and report it
  }
}

} // namespace codb::compiled
