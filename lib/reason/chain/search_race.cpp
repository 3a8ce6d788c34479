#include "reason/chain/search_race.hpp"

namespace codb {

std::optional<bool> SearchRace::run_until(std::uint64_t steps) {
  constexpr std::uint64_t steps_per_turn = 256;
  while (is_running() && turn_end_ < steps) {
    turn_end_ += steps_per_turn;
    for (Entrant& entrant : entrants_) {
      if (const std::optional<bool> verdict = take_turn(entrant)) return verdict;
    }
    std::erase_if(entrants_, [](const Entrant& entrant) { return !entrant.search; });
  }
  return std::nullopt;
}

std::optional<bool> SearchRace::take_turn(Entrant& entrant) {
  try {
    std::optional<bool> is_found;
    while (!is_found && entrant.search->meter().steps() < turn_end_)
      is_found = entrant.search->advance();
    if (is_found != false || entrant.role == Role::complete) return is_found;
  } catch (const Failure&) {
    check_budget();
    if (entrant.role == Role::complete) failure_ = std::current_exception();
  }
  entrant.search.reset();
  return std::nullopt;
}

} // namespace codb
