#include "reason/derive/clauses/clause_index.hpp"

namespace codb::derive {

ClauseIndex::ClauseIndex(const ClauseSet& clause_set)
    : heads_(static_cast<std::size_t>(Label::first_described) +
                 clause_set.syntax.constructors().size(),
             Heads{}) {
  for (std::size_t at = clause_set.clauses.size(); at-- > 0;) {
    const auto& clause = clause_set.clauses[at];
    add({&clause, {}, clause.keys, clause.parts.front().label});
  }
}

void ClauseIndex::add(Candidate entry) {
  entry.older = heads_[static_cast<std::size_t>(entry.judgement)].all;
  entry.older_alike = head_alike(entry);
  entry.below = top_;
  entries_.push(entry);
  changes_.push(static_cast<Place>(entries_.size()));
  toggle(changes_.back());
}

void ClauseIndex::discharge() {
  changes_.push(top_);
  toggle(top_);
}

void ClauseIndex::undo(Mark mark) {
  while (changes_.size() > mark.changes) toggle(changes_.pop());
  entries_.truncate(mark.entries);
}

void ClauseIndex::toggle(Place place) {
  const Candidate& entry = (*this)[place];
  const bool leaves = top_ == place;
  heads_[static_cast<std::size_t>(entry.judgement)].all = leaves ? entry.older : place;
  head_alike(entry) = leaves ? entry.older_alike : place;
  top_ = leaves ? entry.below : place;
}

ClauseIndex::Place& ClauseIndex::head_alike(const Candidate& entry) {
  if (entry.keys[0] == Key::any) return heads_[static_cast<std::size_t>(entry.judgement)].loose;
  return alike_.find_or_add({key_of(entry.judgement), entry.keys[0]}, Place::none);
}

} // namespace codb::derive
