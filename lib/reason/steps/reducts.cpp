#include "reason/steps/reducts.hpp"

#include <algorithm>

namespace codb {

Reducts::Reducts(Successors& successors, Term start)
    : successors_(successors), hints_(successors.store()) {
  places_.find_or_add(key_of(start), 0);
  reducts_.push({start, 0, 0, 0, false});
}

std::optional<Reducts::Place> Reducts::next(Frontier frontier) {
  if (frontier == Frontier::leftmost) return std::exchange(leftmost_, std::nullopt);
  if (frontier == Frontier::oldest)
    return oldest_ < size() ? std::optional(oldest_++) : std::nullopt;
  if (smallest_.empty()) return std::nullopt;
  std::ranges::pop_heap(smallest_, std::greater());
  return static_cast<Place>(smallest_.pop());
}

std::optional<Successors::Found> Reducts::expand(Place place, std::size_t most_steps,
                                                 const std::function<bool(Term)>& admits) {
  if (std::exchange(reducts_[place].is_expanded, true)) return std::nullopt;
  Successors::Found found = successors_.of(reducts_[place].term, most_steps);
  if (found.is_normal()) normal_forms_.push(reducts_[place].term);
  const Place first = size();
  for (const auto& [rule, position, result] : found.steps) {
    const Place fresh = size();
    if ((admits && !admits(result)) || places_.find_or_add(key_of(result), fresh) != fresh)
      continue;
    std::ranges::copy(position, positions_.extend(position.size()));
    reducts_.push({result, place, rule, positions_.size(), false});
    smallest_.push(std::uint64_t{successors_.store().tree_size(result.node)} << 32U | fresh);
    std::ranges::push_heap(smallest_, std::greater());
  }
  leftmost_ = first < size() ? std::optional(first) : std::nullopt;
  return found;
}

void Reducts::explore(std::size_t effort) {
  constexpr std::size_t most_steps = 24;
  const auto size_at = [&](Place place) {
    return std::uint64_t{successors_.store().tree_size(reducts_[place].term.node)};
  };
  for (const Frontier frontier : {Frontier::leftmost, Frontier::smallest}) {
    for (std::size_t left = effort; left > 0; --left) {
      const std::optional<Place> place = next(frontier);
      if (!place) break;
      if (size_at(*place) <= 8 * (size_at(0) + effort)) expand(*place, most_steps);
    }
  }
}

std::optional<Reducts::Place> Reducts::place_of(Term term) {
  const Place* place = places_.find(key_of(term));
  return place != nullptr ? std::optional(*place) : std::nullopt;
}

bool Reducts::meets(const Reducts& other) const {
  return std::ranges::any_of(places_.entries(), [&](const auto& entry) {
    return other.places_.find(entry.key) != nullptr;
  });
}

std::vector<RewriteStep> Reducts::path_to(Term term) {
  std::vector<RewriteStep> path;
  for (Place at = place_of(term).value_or(0); at != 0; at = reducts_[at].parent) {
    const std::uint32_t* start = positions_.begin() + reducts_[at - 1].position_end;
    const std::uint32_t* end = positions_.begin() + reducts_[at].position_end;
    path.push_back({reducts_[at].rule, {start, end}, reducts_[at].term});
  }
  std::ranges::reverse(path);
  return path;
}

} // namespace codb
