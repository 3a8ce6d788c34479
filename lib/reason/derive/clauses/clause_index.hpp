#pragma once

#include "reason/derive/clauses/clause.hpp"
#include "term/collector.hpp"

namespace codb::derive {

/// The rules, with the hypotheses in force on top of them, found by their judgement and the key of
/// its first argument. So a goal costs the same under any number of hypotheses.
class ClauseIndex {
public:
  /// The number of an entry. Newer entries have larger numbers, and are tried first.
  enum class Place : std::uint32_t { none = 0 };

  struct Candidate {
    const Clause* rule; ///< none for a hypothesis
    Term hypothesis;
    Keys keys;
    Label judgement;
    Place older{};       ///< of this judgement
    Place older_alike{}; ///< with this first key, too
    Place below{};       ///< the entry that was on top before
  };

  /// A position in two linked lists, which are merged newest first: the entries with the goal's
  /// first key, and those whose first key is `any`.
  struct Cursor {
    Place alike;
    Place loose;
  };

  struct Mark {
    std::uint32_t entries;
    std::uint32_t changes;
  };

  explicit ClauseIndex(const ClauseSet& clause_set);

  void assume(Label judgement, Term hypothesis, const Keys& keys) {
    add({nullptr, hypothesis, keys, judgement});
  }
  /// Removes the newest hypothesis.
  void discharge();

  [[nodiscard]] Cursor find(Label judgement, const Keys& keys) const {
    const Heads& heads = heads_[static_cast<std::size_t>(judgement)];
    if (keys[0] == Key::any) return {heads.all, Place::none};
    const Place* alike = alike_.find(Likeness{key_of(judgement), keys[0]});
    return {alike == nullptr ? Place::none : *alike, heads.loose};
  }
  /// The next entry that may fit the same `keys`.
  [[nodiscard]] Place next(Cursor& cursor, const Keys& keys) const {
    while (true) {
      Place& chain = cursor.alike > cursor.loose ? cursor.alike : cursor.loose;
      const Place place = chain;
      if (place == Place::none) return place;
      const Candidate& entry = (*this)[place];
      chain = keys[0] == Key::any ? entry.older : entry.older_alike;
      if (may_fit(entry.keys, keys)) return place;
    }
  }
  /// Whether `predicate` holds of each hypothesis in force.
  [[nodiscard]] bool all_hypotheses(auto predicate) const {
    for (Place at = top_; at != Place::none && (*this)[at].rule == nullptr;
         at = (*this)[at].below) {
      if (!predicate((*this)[at].hypothesis)) return false;
    }
    return true;
  }
  [[nodiscard]] const Candidate& operator[](Place place) const {
    return entries_[static_cast<std::size_t>(place) - 1];
  }

  [[nodiscard]] Mark mark() const {
    return {static_cast<std::uint32_t>(entries_.size()),
            static_cast<std::uint32_t>(changes_.size())};
  }
  void undo(Mark mark);

  // For garbage collection (garbage.cpp).

  /// Drops what no `undo` to one of the `marks` needs. It updates those, and gives the entries that
  /// are left, by which other places are renumbered.
  [[nodiscard]] Survivors compact(std::span<Mark*> marks);
  static void renumber(Place& place, const Survivors& entries) {
    place = Place{entries.new_number(static_cast<std::size_t>(place))};
  }
  void show_roots(Compaction& compaction) {
    for (Candidate& entry : entries_) compaction.visit(entry.hypothesis);
  }

private:
  struct Heads {
    Place all;
    Place loose; ///< whose first key is `any`
  };
  struct Likeness {
    Key judgement;
    Key first;
  };

  void add(Candidate entry);
  /// Puts an entry on top, or takes it off if it is there.
  void toggle(Place place);
  [[nodiscard]] Place& head_alike(const Candidate& entry);
  void renumber_places(const Survivors& entries);

  Buffer<Candidate> entries_;
  Buffer<Heads> heads_;
  HashMap<Likeness, Place> alike_;
  Buffer<Place> changes_;
  Place top_ = Place::none;
};

} // namespace codb::derive
