#include "reason/chain/search_race.hpp"

namespace codb {

std::optional<bool> SearchRace::run_until(std::uint64_t steps) {
  while (is_running() && turns_.elapsed() < steps) {
    turns_.next();
    for (Searcher& searcher : searchers_) {
      if (const std::optional<bool> verdict = take_turn(searcher)) return verdict;
    }
    std::erase_if(searchers_, [](const Searcher& one) { return !one.search.is_running(); });
  }
  return std::nullopt;
}

std::optional<bool> SearchRace::take_turn(Searcher& searcher) {
  Entrant<PathSearch>& search = searcher.search;
  std::optional<bool> is_found;
  search.take_turn(
      [&] {
        while (!is_found.has_value() && search->budget().steps() < turns_.elapsed())
          is_found = search->advance();
      },
      [&](const Failure&) {
        if (searcher.role == Role::complete) failure_ = std::current_exception();
      });
  if (is_found != false || searcher.role == Role::complete) return is_found;
  search.drop_out();
  return std::nullopt;
}

} // namespace codb
