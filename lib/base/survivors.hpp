#pragma once

#include "base/buffer.hpp"

#include <bit>
#include <cstdint>

namespace codb {

/// Which entries of an array outlive a garbage collection, and their numbers once they have slid
/// together, in their order. Those before `first` always stay.
///
///   kept 1 0 0 1 1  ->  entries 0, 3 and 4 become 0, 1 and 2
class Survivors {
public:
  using Number = std::uint32_t;

  Survivors(std::size_t first, std::size_t end)
      : first_(static_cast<Number>(first)), groups_((end - first) / group_size + 1, Group{}) {}

  /// True if it was not yet known to survive.
  bool keep(Number number) {
    if (has(number)) return false;
    groups_[(number - first_) / group_size].kept |= bit_of(number);
    ++kept_;
    return true;
  }
  [[nodiscard]] bool has(Number number) const {
    return number < first_ || (groups_[(number - first_) / group_size].kept & bit_of(number)) != 0;
  }
  /// How many from `first` on.
  [[nodiscard]] Number kept() const { return kept_; }

  /// Must come between the last `keep` and the first `new_number`.
  void close() {
    Number count = first_;
    for (Group& group : groups_)
      group.before = std::exchange(count, count + static_cast<Number>(std::popcount(group.kept)));
  }
  /// How many survive before `number`. So it also turns a former length of the array, such as a
  /// choice point remembers, into the present one.
  [[nodiscard]] Number new_number(std::size_t old_number) const {
    const auto number = static_cast<Number>(old_number);
    if (number < first_) return number;
    const Group& group = groups_[(number - first_) / group_size];
    return group.before + static_cast<Number>(std::popcount(group.kept & (bit_of(number) - 1)));
  }

  /// In their order, from `first` on.
  void for_each(auto visit) const {
    Number start = first_;
    for (const Group& group : groups_) {
      for (std::uint32_t rest = group.kept; rest != 0; rest &= rest - 1)
        visit(start + static_cast<Number>(std::countr_zero(rest)));
      start += group_size;
    }
  }
  template <class T> void compact(Buffer<T>& entries) const {
    std::size_t size = first_;
    for_each([&](Number number) { entries[size++] = entries[number]; });
    entries.truncate(size);
  }

private:
  static constexpr Number group_size = 32;
  struct Group {
    std::uint32_t kept = 0; ///< a bit for each entry
    Number before = 0;      ///< the survivors of all earlier groups
  };

  [[nodiscard]] std::uint32_t bit_of(Number number) const {
    return 1U << (number - first_) % group_size;
  }

  Number first_;
  Number kept_ = 0;
  Buffer<Group> groups_;
};

} // namespace codb
