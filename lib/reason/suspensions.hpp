#pragma once

#include "reason/unknowns.hpp"

#include <algorithm>

namespace codb {

/// The state of some Suspensions, to backtrack to.
struct SuspensionsMark {
  std::uint32_t items;
  std::uint32_t woken;
  std::uint32_t watches;
  std::uint32_t changes_seen;
};

/// Constraints that wait for unknowns to be solved, as in Prolog's `freeze`. Each unknown has a
/// watch list, so a solution wakes only the constraints that mention it. One that is woken and
/// must go on waiting is added again. Between garbage collections it only grows, so to undo is to
/// truncate.
template <class Item> class Suspensions {
public:
  /// Items are numbered from 0 as they are added.
  using Number = std::uint32_t;
  /// Items that wake together are handed back with the least of these first.
  using Priority = std::uint64_t;

  explicit Suspensions(const Unknowns& unknowns) : unknowns_(unknowns) {}

  /// How many wait.
  [[nodiscard]] std::size_t size() const { return items_.size() - woken_.size() - set_aside_; }
  [[nodiscard]] bool empty() const { return size() == 0; }
  /// Of those, the one with the least priority.
  [[nodiscard]] const Item& front() const {
    const auto rank = [](const Suspension& one) { return std::pair(!one.waits, one.priority); };
    return std::ranges::min_element(items_, {}, rank)->item;
  }
  [[nodiscard]] Item operator[](Number number) const { return items_[number].item; }
  [[nodiscard]] Priority priority_of(Number number) const { return items_[number].priority; }
  [[nodiscard]] Number next_number() const { return static_cast<Number>(items_.size()); }
  [[nodiscard]] bool any_waits_from(Number first) const {
    if (first == 0 || empty()) return !empty();
    return std::ranges::any_of(items_.last(items_.size() - first), &Suspension::waits);
  }
  void for_each_waiting(Number first, auto visit) const {
    for (const Suspension& one : items_.last(items_.size() - first)) {
      if (one.waits) visit(one.item);
    }
  }

  /// The unknown of one of the watches, which are numbered as in a mark.
  [[nodiscard]] Unknown watched_at(std::uint32_t watch) const { return watches_[watch].unknown; }

  /// To be called before work that may add an item: if none waits, the solutions found so far
  /// concern nobody, and `wake` need not go through them.
  void skip_past_changes() {
    if (empty()) changes_seen_ = changes();
  }

  void add(const Item& item, Priority priority, std::span<const Unknown> watched) {
    for (const Unknown unknown : watched) watch(unknown, next_number());
    items_.push({item, priority});
  }

  /// Wakes the items whose unknowns have changed since the last call. The span lasts until the
  /// next.
  [[nodiscard]] std::span<const Number> wake() {
    const std::size_t first = woken_.size();
    for (; changes_seen_ < changes(); ++changes_seen_)
      wake_watchers_of(unknowns_.changed_at(changes_seen_));
    return woken_since(first);
  }
  [[nodiscard]] std::span<const Number> wake_all() {
    return wake_from(first_in_force_, [](const Item&) { return true; });
  }
  [[nodiscard]] std::span<const Number> wake_from(Number number, auto is_wanted) {
    const std::size_t first = woken_.size();
    for (; number < next_number(); ++number) {
      if (is_wanted(items_[number].item)) wake_item(number);
    }
    return woken_since(first);
  }

  /// Until the next `undo`, all the items so far are as if they had never been added.
  void set_aside() {
    set_aside_ += size();
    first_in_force_ = next_number();
  }

  [[nodiscard]] SuspensionsMark mark() const {
    return {next_number(), static_cast<std::uint32_t>(woken_.size()),
            static_cast<std::uint32_t>(watches_.size()), changes_seen_};
  }
  void undo(SuspensionsMark mark) {
    while (woken_.size() > mark.woken) items_[woken_.pop()].waits = true;
    items_.truncate(mark.items);
    while (watches_.size() > mark.watches) {
      const Watch dropped = watches_.pop();
      newest_watch_[static_cast<std::size_t>(dropped.unknown)] = dropped.older;
    }
    changes_seen_ = mark.changes_seen;
    set_aside_ = first_in_force_ = 0;
  }

  // For garbage collection.

  /// Calls `visit(item, priority)`, which may change both, on all that wait or may wait again.
  void for_each(auto visit) {
    for (Number at = 0; at < next_number(); ++at) visit(items_[at].item, items_[at].priority);
  }

  /// Drops each item that was added and woken with none of the `marks` in between, and says how
  /// many those are. The marks are in their order, and are updated.
  Number compact(std::span<SuspensionsMark* const> marks) {
    Survivors items(0, items_.size());
    Survivors woken(0, woken_.size());
    Survivors watches(0, watches_.size());
    for (Number number = 0; number < next_number(); ++number) {
      if (items_[number].waits) items.keep(number);
    }
    std::size_t stretch = 0;
    for (std::uint32_t at = 0; at < woken_.size(); ++at) {
      while (stretch + 1 < marks.size() && marks[stretch + 1]->woken <= at) ++stretch;
      if (woken_[at] >= marks[stretch]->items) continue;
      woken.keep(at);
      items.keep(woken_[at]);
    }
    for (std::uint32_t at = 0; at < watches_.size(); ++at) {
      if (watches_[at].watcher != none && items.has(watches_[at].watcher)) watches.keep(at);
    }
    const Number dropped = next_number() - items.kept();
    for (Survivors* survivors : {&items, &woken, &watches}) survivors->close();
    items.compact(items_);
    woken.compact(woken_);
    watches.compact(watches_);
    for (Number& number : woken_) number = items.new_number(number);
    for (Watch& link : watches_) link.watcher = items.new_number(link.watcher);
    link_watches();
    for (SuspensionsMark* mark : marks) {
      *mark = {items.new_number(mark->items), woken.new_number(mark->woken),
               watches.new_number(mark->watches), mark->changes_seen};
    }
    return dropped;
  }

  void keep_watched(Survivors& unknowns) const {
    for (const Watch& link : watches_) unknowns.keep(static_cast<std::uint32_t>(link.unknown));
  }
  void renumber_changes(const Survivors& kept) { changes_seen_ = kept.new_number(changes_seen_); }
  void renumber_unknowns(const Survivors& alive) {
    for (Watch& link : watches_) link.unknown = renumbered(link.unknown, alive);
    link_watches();
  }

private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Suspension {
    Item item;
    Priority priority;
    bool waits = true;
  };

  /// A link in an unknown's watch list.
  struct Watch {
    Unknown unknown;
    Number watcher; ///< `none` ends the list, and keeps the older links for `undo`
    std::uint32_t older;
  };

  [[nodiscard]] std::uint32_t changes() const {
    return static_cast<std::uint32_t>(unknowns_.mark().solved);
  }

  void watch(Unknown unknown, Number watcher) {
    const auto link = static_cast<std::uint32_t>(watches_.size());
    watches_.push({unknown, watcher, std::exchange(newest_watch_of(unknown), link)});
  }

  std::uint32_t& newest_watch_of(Unknown unknown) {
    const auto index = static_cast<std::size_t>(unknown);
    if (index >= newest_watch_.size()) newest_watch_.resize(index + 1, none);
    return newest_watch_[index];
  }

  /// Makes the lists again from their links.
  void link_watches() {
    newest_watch_.clear();
    for (std::uint32_t at = 0; at < watches_.size(); ++at)
      watches_[at].older = std::exchange(newest_watch_of(watches_[at].unknown), at);
  }

  void wake_watchers_of(Unknown unknown) {
    const auto is_end = [&](std::uint32_t link) {
      return link == none || watches_[link].watcher == none ||
             watches_[link].watcher < first_in_force_;
    };
    const auto index = static_cast<std::size_t>(unknown);
    if (index >= newest_watch_.size() || is_end(newest_watch_[index])) return;
    for (std::uint32_t link = newest_watch_[index]; !is_end(link); link = watches_[link].older)
      wake_item(watches_[link].watcher);
    watch(unknown, none);
  }

  void wake_item(Number number) {
    if (std::exchange(items_[number].waits, false)) woken_.push(number);
  }

  [[nodiscard]] std::span<const Number> woken_since(std::size_t first) {
    const std::span<Number> numbers(woken_.begin() + first, woken_.end());
    std::ranges::sort(numbers, {}, [&](Number number) { return priority_of(number); });
    return numbers;
  }

  const Unknowns& unknowns_;
  Buffer<Suspension> items_;
  Buffer<Number> woken_;
  Buffer<Watch> watches_;
  Buffer<std::uint32_t> newest_watch_; ///< by unknown
  std::uint32_t changes_seen_ = 0;     ///< how much of the unknowns' trail `wake` has been through
  Number first_in_force_ = 0;
  std::size_t set_aside_ = 0; ///< how many of the items before that one wait
};

} // namespace codb
