#include "compare/subsequence.hpp"

#include "compare/anchors.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <utility>

// Myers's algorithm in linear space. Its time is the length times the number of differences, so
// where there are many it is run only between anchors, or a few edits at a time.
namespace codb {
namespace {

using Keys = std::span<const std::uint32_t>;

/// The keys of one sequence that the other has too. Without the rest, unrelated inputs cost
/// nothing.
struct SharedKeys {
  SharedKeys(Keys own, Keys other) {
    std::vector<bool> is_in_other(other.empty() ? 0 : std::size_t{std::ranges::max(other)} + 1);
    for (const std::uint32_t key : other) is_in_other[key] = true;
    for (std::size_t place = 0; place < own.size(); ++place) {
      if (own[place] >= is_in_other.size() || !is_in_other[own[place]]) continue;
      keys.push_back(own[place]);
      places.push_back(place);
    }
  }

  std::vector<std::uint32_t> keys;
  std::vector<std::size_t> places;
};

/// A range of each sequence.
struct Part {
  Places start;
  Places end;

  [[nodiscard]] bool has_both() const { return start.left < end.left && start.right < end.right; }
  [[nodiscard]] Places at(Places offset) const {
    return {start.left + offset.left, start.right + offset.right};
  }
};

/// How far a search from one end has come on each diagonal, which is left place minus right place.
template <class Iterator> class EditFrontier {
public:
  EditFrontier(Iterator left, std::ptrdiff_t left_size, Iterator right, std::ptrdiff_t right_size,
               std::ptrdiff_t most_edits = PTRDIFF_MAX)
      : left_(left), right_(right), left_size_(left_size), right_size_(right_size),
        below_zero_(std::min(right_size, most_edits) + 1),
        reach_(static_cast<std::size_t>(below_zero_ + std::min(left_size, most_edits) + 2),
               unreached) {}

  /// Diagonals visited, and keys passed.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  /// A place on the left; negative if the diagonal has not been reached.
  [[nodiscard]] std::ptrdiff_t reach(std::ptrdiff_t diagonal) const {
    return reach_[slot(diagonal)];
  }

  /// Allows one more edit, so that there are `edits` in all.
  void advance(std::ptrdiff_t edits) {
    for_each_diagonal(edits, [&](std::ptrdiff_t diagonal) {
      std::ptrdiff_t at = edits == 0 ? 0 : reach(diagonal);
      const std::ptrdiff_t deleting = reach(diagonal - 1) + 1;
      const std::ptrdiff_t inserting = reach(diagonal + 1);
      if (deleting <= left_size_) at = std::max(at, deleting);
      if (inserting - diagonal <= right_size_) at = std::max(at, inserting);
      ++work_;
      if (at < 0) return;
      const std::ptrdiff_t from = at;
      while (at < left_size_ && at - diagonal < right_size_ && left_[at] == right_[at - diagonal])
        ++at;
      work_ += static_cast<std::size_t>(at - from);
      reach_[slot(diagonal)] = at;
    });
  }

  void for_each_diagonal(std::ptrdiff_t edits, auto visit) const {
    const std::ptrdiff_t lowest =
        edits <= right_size_ ? -edits : (edits - right_size_) % 2 - right_size_;
    for (std::ptrdiff_t diagonal = lowest; diagonal <= std::min(edits, left_size_); diagonal += 2)
      visit(diagonal);
  }

private:
  static constexpr std::ptrdiff_t unreached = -2; // still negative after a deletion

  [[nodiscard]] std::size_t slot(std::ptrdiff_t diagonal) const {
    return static_cast<std::size_t>(diagonal + below_zero_);
  }

  Iterator left_;
  Iterator right_;
  std::ptrdiff_t left_size_;
  std::ptrdiff_t right_size_;
  std::ptrdiff_t below_zero_; ///< how many slots come before that of diagonal 0
  std::vector<std::ptrdiff_t> reach_;
  std::uint64_t work_ = 0;
};

/// A point half way along a shortest edit, unless it takes more than `most_work` to find. The
/// sequences must differ at both ends, and not be empty.
std::optional<Places> middle_of_edit(Keys left, Keys right, std::uint64_t most_work) {
  const std::ptrdiff_t left_size = std::ssize(left);
  const std::ptrdiff_t right_size = std::ssize(right);
  EditFrontier forwards(left.begin(), left_size, right.begin(), right_size);
  EditFrontier backwards(left.rbegin(), left_size, right.rbegin(), right_size);
  std::optional<Places> middle;
  const auto look_for_overlap = [&](std::ptrdiff_t diagonal) {
    const std::ptrdiff_t at = forwards.reach(diagonal);
    if (middle || at + backwards.reach(left_size - right_size - diagonal) < left_size) return;
    middle = {static_cast<std::size_t>(at), static_cast<std::size_t>(at - diagonal)};
  };
  for (std::ptrdiff_t edits = 0; !middle && forwards.work() + backwards.work() <= most_work;
       ++edits) {
    forwards.advance(edits);
    forwards.for_each_diagonal(edits, look_for_overlap);
    backwards.advance(edits);
    forwards.for_each_diagonal(edits, look_for_overlap);
  }
  return middle;
}

/// The furthest point that a few edits reach. Of several, the one that leaves the rests most alike
/// in length.
Places end_of_few_edits(Keys left, Keys right) {
  constexpr std::ptrdiff_t few = 48;
  if (std::ssize(left) + std::ssize(right) <= few) return {left.size(), right.size()};
  EditFrontier frontier(left.begin(), std::ssize(left), right.begin(), std::ssize(right), few);
  Places end{0, 0};
  std::pair<std::ptrdiff_t, std::ptrdiff_t> best{0, 0};
  for (std::ptrdiff_t edits = 0; edits <= few; ++edits) frontier.advance(edits);
  for (const std::ptrdiff_t edits : {few - 1, few}) {
    frontier.for_each_diagonal(edits, [&](std::ptrdiff_t diagonal) {
      const std::ptrdiff_t at = frontier.reach(diagonal);
      const std::pair merit{2 * at - diagonal,
                            -std::abs(std::ssize(left) - std::ssize(right) - diagonal)};
      if (at < 0 || merit <= best) return;
      best = merit;
      end = {static_cast<std::size_t>(at), static_cast<std::size_t>(at - diagonal)};
    });
  }
  return end;
}

/// Gathers a common subsequence from parts of two sequences, in any order.
class Matcher {
public:
  Matcher(Keys left, Keys right) : left_(left), right_(right) {}

  /// Adds a longest one, unless that is too much work for the part's size; then it adds nothing.
  bool match_if_cheap(Part part, std::size_t extra_work = 0) {
    constexpr std::uint64_t work_for_each_key = 48;
    const std::size_t before = common_.size();
    const std::size_t size = left_of(part).size() + right_of(part).size();
    if (match_exactly(part, work_for_each_key * size + extra_work)) return true;
    common_.resize(before);
    return false;
  }

  /// Goes forwards a few edits at a time, and never reconsiders.
  void match_greedily(Part part) {
    trim(part);
    while (part.has_both()) {
      const Places end = part.at(end_of_few_edits(left_of(part), right_of(part)));
      match_exactly({part.start, end}, UINT64_MAX);
      part.start = end;
    }
  }

  void match_around(std::span<const Places> anchors) {
    const auto match = [&](Part gap) {
      if (!match_if_cheap(gap)) match_greedily(gap);
    };
    Places start{0, 0};
    for (const Places anchor : anchors) {
      match({start, anchor});
      common_.push_back(anchor);
      start = {anchor.left + 1, anchor.right + 1};
    }
    match({start, {left_.size(), right_.size()}});
  }

  [[nodiscard]] std::vector<Places> take() { return std::exchange(common_, {}); }

private:
  [[nodiscard]] Keys left_of(Part part) const {
    return left_.subspan(part.start.left, part.end.left - part.start.left);
  }
  [[nodiscard]] Keys right_of(Part part) const {
    return right_.subspan(part.start.right, part.end.right - part.start.right);
  }

  bool keep_if_equal(Places places) {
    if (left_[places.left] != right_[places.right]) return false;
    common_.push_back(places);
    return true;
  }

  /// Takes off what is equal at either end.
  void trim(Part& part) {
    while (part.has_both() && keep_if_equal(part.start)) part.start = part.at({1, 1});
    while (part.has_both() && keep_if_equal({part.end.left - 1, part.end.right - 1}))
      part.end = {part.end.left - 1, part.end.right - 1};
  }

  /// `most_work` bounds the first split. The two halves together cost no more than that did.
  bool match_exactly(Part whole, std::uint64_t most_work) {
    parts_.assign(1, whole);
    while (!parts_.empty()) {
      Part part = parts_.back();
      parts_.pop_back();
      trim(part);
      if (!part.has_both()) continue;
      const std::optional<Places> middle =
          middle_of_edit(left_of(part), right_of(part), std::exchange(most_work, UINT64_MAX));
      if (!middle) return false;
      parts_.push_back({part.start, part.at(*middle)});
      parts_.push_back({part.at(*middle), part.end});
    }
    return true;
  }

  Keys left_;
  Keys right_;
  std::vector<Part> parts_;
  std::vector<Places> common_;
};

std::vector<Places> long_subsequence(Keys left, Keys right) {
  constexpr std::size_t always_affordable = std::size_t{1} << 20U;
  Matcher matcher(left, right);
  const Part whole{{0, 0}, {left.size(), right.size()}};
  if (matcher.match_if_cheap(whole, always_affordable)) return matcher.take();
  Anchors rare_keys = anchors_of(left, right, 1);
  if (rare_keys.is_longest) return std::move(rare_keys.places);

  // Each guess has inputs that mislead it, so the best of three counts. Where every key is common,
  // runs of them are still rare.
  constexpr std::size_t long_run = 32;
  matcher.match_greedily(whole);
  std::vector<Places> best = matcher.take();
  for (const Anchors& anchors : {rare_keys, anchors_of(left, right, long_run)}) {
    if (anchors.places.empty()) continue;
    matcher.match_around(anchors.places);
    if (std::vector<Places> found = matcher.take(); found.size() > best.size())
      best = std::move(found);
  }
  return best;
}

} // namespace

std::vector<Places> common_subsequence(Keys left, Keys right) {
  const SharedKeys lefts(left, right);
  const SharedKeys rights(right, left);
  std::vector<Places> common = long_subsequence(lefts.keys, rights.keys);
  for (Places& places : common) places = {lefts.places[places.left], rights.places[places.right]};
  std::ranges::sort(common, {}, &Places::left);
  return common;
}

} // namespace codb
