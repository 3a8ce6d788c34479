#pragma once

#include "base/budget.hpp"
#include "base/buffer.hpp"

#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>

// Flat hash tables on Buffer, so that they too count against the memory limit.
namespace codb {

[[nodiscard]] constexpr std::uint64_t mix_hash(std::uint64_t seed, std::uint64_t word) {
  const std::uint64_t product = (seed ^ word) * 0x9E3779B97F4A7C15ULL;
  return product ^ (product >> 32U);
}

/// An index over entries that the caller keeps in an array: finds an entry's position by its hash.
class HashIndex {
public:
  using Position = std::uint32_t;

  /// Room for `entries` without rehashing. Only for an empty index.
  void expect(std::size_t entries) { slots_.resize(std::bit_ceil(entries * 2), Slot{}); }

  [[nodiscard]] std::optional<Position> find(std::uint64_t hash, auto matches) const {
    if (slots_.empty()) return std::nullopt;
    const Slot& slot = slots_[probe(hash, matches)];
    return slot.is_free() ? std::nullopt : std::optional(slot.position);
  }

  /// The position of the entry that `matches`; if there is none, records and returns `fresh`.
  Position find_or_add(std::uint64_t hash, Position fresh, auto matches) {
    return find_or_make(hash, matches, [fresh] { return fresh; });
  }

  /// Likewise, where `make` adds the entry and returns its position. If it throws, none is
  /// recorded.
  Position find_or_make(std::uint64_t hash, auto matches, auto make) {
    if (used_ * 2 >= slots_.size()) [[unlikely]]
      rehash();
    Slot& slot = slots_[probe(hash, matches)];
    if (slot.is_free()) {
      slot = {static_cast<std::uint32_t>(hash), make()};
      ++used_;
    }
    return slot.position;
  }

  /// Forgets the entries from `first` on. It keeps room for as many as there were, and no more.
  void erase_from(Position first) {
    if (used_ == 0) return;
    Buffer<Slot> kept;
    for (const Slot slot : slots_) {
      if (slot.position < first) kept.push(slot);
    }
    const std::size_t size = std::min(slots_.size(), std::bit_ceil(used_ * 4));
    slots_.clear();
    slots_.resize(size, Slot{});
    for (const Slot slot : kept) slots_[probe(slot.hash, [](Position) { return false; })] = slot;
    used_ = kept.size();
  }

private:
  struct Slot {
    std::uint32_t hash = 0;
    Position position = UINT32_MAX;
    [[nodiscard]] bool is_free() const { return position == UINT32_MAX; }
  };

  [[nodiscard]] std::size_t probe(std::uint64_t hash, auto matches) const {
    const std::size_t mask = slots_.size() - 1;
    const auto short_hash = static_cast<std::uint32_t>(hash);
    for (std::size_t at = short_hash & mask;; at = (at + 1) & mask) {
      const Slot& slot = slots_[at];
      if (slot.is_free() || (slot.hash == short_hash && matches(slot.position))) return at;
    }
  }

  /// A large table takes seconds, so this looks at the clock. If it throws, nothing has changed.
  [[gnu::noinline]] void rehash() {
    constexpr std::size_t slots_between_checks = std::size_t{1} << 20U;
    const std::size_t size = std::max<std::size_t>(64, slots_.size() * 2);
    HashIndex larger;
    larger.slots_.make_room(size);
    while (larger.slots_.size() < size) {
      if (!larger.slots_.empty()) check_budget();
      larger.slots_.resize(std::min(size, larger.slots_.size() + slots_between_checks), Slot{});
    }
    for (std::size_t at = 0; at < slots_.size(); ++at) {
      if ((at + 1) % slots_between_checks == 0) check_budget();
      if (const Slot slot = slots_[at]; !slot.is_free()) {
        larger.slots_[larger.probe(slot.hash, [](Position) { return false; })] = slot;
      }
    }
    slots_.swap(larger.slots_);
  }

  Buffer<Slot> slots_;
  std::size_t used_ = 0;
};

/// A map whose keys are plain values, compared and hashed as bytes.
template <class Key, class Value> class HashMap {
  static_assert(std::has_unique_object_representations_v<Key> && sizeof(Key) % 4 == 0);

public:
  struct Entry {
    Key key;
    Value value;
  };

  [[nodiscard]] const Value* find(const Key& key) const {
    const auto position = index_.find(hash_of(key), has_key(key));
    return position ? &entries_[*position].value : nullptr;
  }

  /// The value that `key` already has, or else `value`, which it has from now on.
  Value& find_or_add(const Key& key, const Value& value) {
    entries_.make_room(1); // first, so that running out of memory leaves the two in step
    const auto fresh = static_cast<HashIndex::Position>(entries_.size());
    const auto position = index_.find_or_add(hash_of(key), fresh, has_key(key));
    if (position == fresh) entries_.push({key, value});
    return entries_[position].value;
  }

  /// Forgets all but the first `count` to arrive.
  void truncate(std::uint32_t count) {
    index_.erase_from(count);
    entries_.truncate(count);
  }

  /// In order of arrival.
  [[nodiscard]] const Buffer<Entry>& entries() const { return entries_; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(entries_.size()); }

private:
  static std::uint64_t hash_of(const Key& key) {
    std::uint64_t hash = 0;
    for (std::size_t at = 0; at < sizeof key; at += sizeof hash) {
      std::uint64_t word = 0;
      std::memcpy(&word, reinterpret_cast<const char*>(&key) + at,
                  std::min(sizeof word, sizeof key - at));
      hash = mix_hash(hash, word);
    }
    return mix_hash(hash, 0);
  }

  [[nodiscard]] auto has_key(const Key& key) const {
    return [this, &key](HashIndex::Position position) {
      return std::memcmp(&entries_[position].key, &key, sizeof key) == 0;
    };
  }

  Buffer<Entry> entries_;
  HashIndex index_;
};

} // namespace codb
