#pragma once

#include "reason/unknowns.hpp"

namespace codb::derive {

/// For each unknown, the numbers of the conditions that wait for it. Every change adds a link, so
/// backtracking only has to drop the newest links.
class WatchLists {
public:
  using Mark = std::uint32_t;

  void add(Unknown unknown, std::uint32_t watcher) {
    const auto place = static_cast<std::size_t>(unknown);
    if (place >= newest_.size()) newest_.resize(place + 1, none);
    links_.push({unknown, watcher, std::exchange(newest_[place], mark())});
  }

  /// Calls `wake` on each of the unknown's watchers, and leaves it with none.
  void take(Unknown unknown, auto wake) {
    const auto place = static_cast<std::size_t>(unknown);
    if (place >= newest_.size() || is_end(newest_[place])) return;
    for (std::uint32_t at = newest_[place]; !is_end(at); at = links_[at].older)
      wake(links_[at].watcher);
    add(unknown, none);
  }

  [[nodiscard]] Mark mark() const { return static_cast<Mark>(links_.size()); }
  void undo(Mark mark) {
    while (links_.size() > mark) {
      const Link link = links_.pop();
      newest_[static_cast<std::size_t>(link.unknown)] = link.older;
    }
  }

private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Link {
    Unknown unknown;
    std::uint32_t watcher; ///< `none` hides the older links
    std::uint32_t older;
  };

  [[nodiscard]] bool is_end(std::uint32_t link) const {
    return link == none || links_[link].watcher == none;
  }

  Buffer<Link> links_;
  Buffer<std::uint32_t> newest_; ///< by unknown
};

} // namespace codb::derive
