#include "reduce/hereditary/iteration_rival.hpp"

#include "base/ablation.hpp"
#include "base/sizes.hpp"

namespace codb {
namespace {

// A unit of its work takes some 20 times as long as one of the lazy engine's.
constexpr Work head_start_of_other = 1U << 20U;
constexpr Work early_share = 1U << 15U;
constexpr Work whole_share = 1U << 18U;
constexpr Work most_extra_work = 1U << 24U;
constexpr std::size_t deepest_result = 4096;

/// About 1% of the time at first, and then less, until it has had some milliseconds.
Work share_after(Work elapsed) {
  return std::min(std::min(elapsed / 4096, early_share) + elapsed / 8192, whole_share);
}

/// Another engine needs a step for each iteration at least, so this is under 1% of its time.
Work extra_work_for(double iterations, Work most) {
  return static_cast<Work>(std::min(iterations / 4096, static_cast<double>(most)));
}

} // namespace

std::optional<Term> IterationRival::take_turn(Work elapsed) {
  if (elapsed < head_start_of_other) return std::nullopt;
  return run(share_after(elapsed), std::min(elapsed / 8, most_extra_work));
}

std::optional<Term> IterationRival::take_last_turn() {
  const std::optional<Term> result = run(early_share, most_extra_work);
  drop_out();
  return result;
}

std::size_t IterationRival::bytes_held() const {
  constexpr std::size_t bytes_per_node_with_tables = 128;
  return search_.is_running()
             ? capped_size(std::uint64_t{search_->store.size()} * bytes_per_node_with_tables)
             : 0;
}

std::optional<Term> IterationRival::run(Work share, Work most_extra) {
  // To copy the term is work too. Its nodes have smaller ids than it has.
  const Work nodes = std::min(store_.tree_size(term_.node), number_of(term_.node));
  if (!ablation::shares_results || (!search_.is_running() && nodes > share)) return std::nullopt;
  std::optional<Term> result;
  search_.take_turn([&] {
    HeadFirstEngine& engine = search_.started(store_, term_, steps_).engine;
    const auto allowed = [&](Work base, Work most) {
      return base + extra_work_for(engine.iterations_seen(), most);
    };
    while (engine.work_done() < allowed(share, most_extra)) {
      const Work pause = std::min(allowed(share, most_extra), engine.work_done() + early_share);
      if (const auto normal = engine.advance_to(pause)) {
        result = copy_term(search_->store, *normal, store_);
        return;
      }
      // What makes a large result, as `100 2 f x` does, is no iteration that it can shorten.
      if (engine.depth_in_result() > deepest_result) return drop_out();
    }
    if (engine.work_done() >= std::min(allowed(whole_share, most_extra_work), most_extra_work))
      drop_out();
  });
  return result;
}

} // namespace codb
