#include "compare/anchors.hpp"

#include <algorithm>

namespace codb {
namespace {

/// An n-gram of keys. Its digest is its first key and a hash of the others, so two with the same
/// digest certainly start alike, and probably are equal.
struct KeyRun {
  std::uint64_t digest;
  std::size_t place;
};

/// By digest, and then from the last place to the first.
std::vector<KeyRun> sorted_runs(std::span<const std::uint32_t> keys, std::size_t width) {
  constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15;
  constexpr std::uint64_t high_half = ~std::uint64_t{UINT32_MAX};
  std::vector<KeyRun> runs;
  for (std::size_t place = 0; place + width <= keys.size(); ++place) {
    std::uint64_t rest = 0;
    for (const std::uint32_t key : keys.subspan(place + 1, width - 1))
      rest = (rest + key) * multiplier;
    runs.push_back({(rest & high_half) | keys[place], place});
  }
  std::ranges::sort(runs, [](const KeyRun& one, const KeyRun& other) {
    return one.digest != other.digest ? one.digest < other.digest : one.place > other.place;
  });
  return runs;
}

/// The places of one run on each side.
struct Occurrences {
  std::span<const KeyRun> lefts;
  std::span<const KeyRun> rights;

  [[nodiscard]] std::uint64_t pairs() const { return std::uint64_t{lefts.size()} * rights.size(); }
};

std::vector<Occurrences> rarest_first(std::span<const KeyRun> lefts,
                                      std::span<const KeyRun> rights) {
  const auto take = [](std::span<const KeyRun>& runs, std::uint64_t digest) {
    std::size_t count = 0;
    while (count < runs.size() && runs[count].digest == digest) ++count;
    const std::span<const KeyRun> taken = runs.first(count);
    runs = runs.subspan(count);
    return taken;
  };
  std::vector<Occurrences> shared;
  while (!lefts.empty() && !rights.empty()) {
    const std::uint64_t digest = std::min(lefts.front().digest, rights.front().digest);
    const Occurrences found{take(lefts, digest), take(rights, digest)};
    if (found.pairs() > 0) shared.push_back(found);
  }
  std::ranges::stable_sort(shared, {}, &Occurrences::pairs);
  return shared;
}

/// `partners` has for each left place the right ones that it may be paired with, the last first.
std::vector<Places> longest_rising_chain(std::span<const std::span<const KeyRun>> partners) {
  constexpr std::size_t none = SIZE_MAX;
  struct ChainLink {
    Places places;
    std::size_t previous;
  };
  std::vector<ChainLink> links;
  // For each length, the least right place at which a chain ends, and that chain's last link.
  std::vector<std::size_t> ends;
  std::vector<std::size_t> lasts;
  for (std::size_t left = 0; left < partners.size(); ++left) {
    for (const KeyRun& right : partners[left]) {
      const auto shorter =
          static_cast<std::size_t>(std::ranges::lower_bound(ends, right.place) - ends.begin());
      if (shorter == ends.size()) {
        ends.push_back(none);
        lasts.push_back(none);
      }
      if (ends[shorter] == right.place) continue;
      ends[shorter] = right.place;
      lasts[shorter] = links.size();
      links.push_back({{left, right.place}, shorter == 0 ? none : lasts[shorter - 1]});
    }
  }
  std::vector<Places> chain;
  for (std::size_t at = lasts.empty() ? none : lasts.back(); at != none; at = links[at].previous)
    chain.push_back(links[at].places);
  std::ranges::reverse(chain);
  return chain;
}

} // namespace

Anchors anchors_of(std::span<const std::uint32_t> left, std::span<const std::uint32_t> right,
                   std::size_t width) {
  constexpr std::uint64_t pairs_for_each_key = 4;
  const std::vector<KeyRun> lefts = sorted_runs(left, width);
  const std::vector<KeyRun> rights = sorted_runs(right, width);
  std::vector<std::span<const KeyRun>> partners(left.size());
  std::uint64_t room = pairs_for_each_key * (left.size() + right.size());
  bool has_all = true;
  for (const Occurrences& run : rarest_first(lefts, rights)) {
    has_all = run.pairs() <= room;
    if (has_all) {
      room -= run.pairs();
      for (const KeyRun& one : run.lefts) partners[one.place] = run.rights;
      continue;
    }
    for (std::size_t nth = 0; nth < std::min(run.lefts.size(), run.rights.size()); ++nth)
      partners[run.lefts[nth].place] = run.rights.subspan(nth, 1);
  }
  return {longest_rising_chain(partners), has_all && width == 1};
}

} // namespace codb
