#include "reason/unknowns.hpp"

#include <algorithm>

// The part of Unknowns that drops what a long search has left behind.
namespace codb {

/// The marks cut the trail into stretches. Undoing a stretch forgets the unknowns that were made in
/// it, and leaves each of the others as its first change there found it.
Survivors Unknowns::compact_trail(std::span<Mark*> marks, const Survivors& watched) {
  std::ranges::sort(marks, {},
                    [](const Mark* mark) { return std::pair(mark->solved, mark->unknowns); });
  Survivors changes(0, trail_.size());
  Buffer<std::uint32_t> last_stretch(states_.size(), 0);
  std::uint32_t stretch = 0;
  for (std::uint32_t at = 0; at < trail_.size(); ++at) {
    while (stretch < marks.size() && marks[stretch]->solved <= at) ++stretch;
    const auto unknown = static_cast<std::uint32_t>(trail_[at].unknown);
    const bool is_older = stretch == 0 || unknown < marks[stretch - 1]->unknowns;
    const bool is_first = std::exchange(last_stretch[unknown], stretch + 1) != stretch + 1;
    if ((is_older && is_first) || watched.has(unknown)) changes.keep(at);
  }
  changes.close();
  changes.compact(trail_);
  for (Mark* mark : marks) mark->solved = changes.new_number(mark->solved);
  return changes;
}

void Unknowns::keep_reachable(Compaction& compaction, Survivors& alive) {
  const auto keep = [&](std::uint32_t unknown) {
    if (!alive.keep(unknown)) return;
    compaction.visit(nodes_[unknown]);
    states_[unknown].show_roots(compaction);
  };
  Survivors needed(0, states_.size());
  std::swap(alive, needed);
  needed.for_each(keep);
  for (Change& change : trail_) {
    keep(static_cast<std::uint32_t>(change.unknown));
    change.before.show_roots(compaction);
  }
  while (const std::optional<NodeId> token = compaction.next_token()) {
    // A slot that is yet to be filled may still show an unknown that has been undone.
    const std::uint32_t unknown = store_.token_number(*token);
    if (unknown < states_.size() && store_.body(nodes_[unknown]) == *token) keep(unknown);
  }
  alive.close();
}

void Unknowns::renumber(Compaction& compaction, const Survivors& alive) {
  alive.compact(states_);
  alive.compact(nodes_);
  for (std::uint32_t unknown = 0; unknown < states_.size(); ++unknown) {
    compaction.visit(nodes_[unknown]);
    store_.renumber_token(store_.body(nodes_[unknown]), unknown);
    states_[unknown].show_roots(compaction);
  }
  for (Change& change : trail_) {
    change.unknown = renumbered(change.unknown, alive);
    change.before.show_roots(compaction);
  }
  forget_results();
}

} // namespace codb
