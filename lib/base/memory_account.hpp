#pragma once

#include "base/failure.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <optional>
#include <utility>

// Who holds how much memory. An Account is one job's, and a SharedAccount adds up all those of a
// session.
namespace codb::memory {

/// Signed, since a job may free what was allocated before it began.
using Bytes = std::int64_t;

/// The memory of several jobs together. A container's limit is on that, and the kernel enforces it
/// by killing the process, so it must be kept to beforehand. Any thread may use it.
class SharedAccount {
public:
  /// Gives the container's limit, if there is one. It is called only once some megabytes are held,
  /// so a small run reads no files.
  using FindLimit = std::function<std::optional<std::size_t>()>;

  explicit SharedAccount(FindLimit find_limit = {}) : find_limit_(std::move(find_limit)) {}

  /// False if there is no room.
  [[nodiscard]] bool take(Bytes bytes);
  void give_back(Bytes bytes) noexcept { total_ -= bytes; }
  [[nodiscard]] Bytes total() const { return total_; }
  [[nodiscard]] Bytes container_limit();

private:
  FindLimit find_limit_;
  std::atomic<Bytes> limit_{0}; ///< 0 until it is asked for
  std::atomic<Bytes> total_{0};
};

/// A free list for each small size of block, in powers of two. A small term takes and gives back
/// some dozens of blocks, and the next one wants the same again.
class FreeLists {
public:
  static constexpr std::size_t largest = std::size_t{32} << 10U;

  FreeLists() = default;
  FreeLists(const FreeLists&) = delete;
  FreeLists& operator=(const FreeLists&) = delete;
  ~FreeLists();

  /// Null if there is none of that size.
  [[nodiscard]] void* take(std::size_t bytes) {
    void*& first = first_of(bytes);
    return first == nullptr ? nullptr : std::exchange(first, *static_cast<void**>(first));
  }
  void give(void* block, std::size_t bytes) {
    *static_cast<void**>(block) = std::exchange(first_of(bytes), block);
  }

private:
  void*& first_of(std::size_t bytes) {
    return firsts_[static_cast<std::size_t>(std::countr_zero(bytes))];
  }

  std::array<void*, std::bit_width(largest)> firsts_{}; ///< each block's first word is the next
};

/// The bytes that one job holds. One thread at a time may use it.
class Account {
public:
  explicit Account(SharedAccount* shared = nullptr) : shared_(shared) {}
  Account(const Account&) = delete;
  Account& operator=(const Account&) = delete;
  ~Account() {
    if (shared_ != nullptr) shared_->give_back(share_);
  }

  [[nodiscard]] Bytes in_use() const { return in_use_; }
  [[nodiscard]] Bytes ceiling() const { return bounds_.ceiling; }
  [[nodiscard]] FreeLists& free_lists() { return free_lists_; }

  /// Throws OutOfMemory, and then adds nothing.
  void add(std::uint64_t bytes) {
    const Bytes total = in_use_ + static_cast<Bytes>(bytes);
    if (total > bounds_.ceiling || total > share_) [[unlikely]]
      ask_for(total);
    in_use_ = total;
    bounds_.peak = std::max(bounds_.peak, total);
  }
  void subtract(std::uint64_t bytes) noexcept {
    in_use_ -= static_cast<Bytes>(bytes);
    if (share_ > in_use_ + 2 * share_step) [[unlikely]]
      narrow_share();
  }

  /// The system has refused what `add` had allowed.
  void note_refusal() noexcept;
  /// Whether it has been refused memory while other jobs held some, since this was last asked. The
  /// work may then succeed alone.
  [[nodiscard]] bool was_crowded_out() { return std::exchange(is_crowded_out_, false); }

  /// For a Budget::Scope: the limit that holds, and the most that was held under it.
  struct Bounds {
    Bytes ceiling = INT64_MAX;
    std::uint64_t allowance = 0; ///< the limit that gave the ceiling, for a message
    Bytes peak = 0;
  };
  /// Allows `allowance` bytes above `base`, unless that is 0 or less is allowed already. Returns
  /// what `restore` needs.
  [[nodiscard]] Bounds limit_to(std::uint64_t allowance, Bytes base);
  /// Returns the most that was held in between.
  Bytes restore(const Bounds& outer);

private:
  /// The share changes by this much at least, so small terms never touch the shared account.
  static constexpr Bytes share_step = Bytes{256} << 10U;

  void ask_for(Bytes total);
  void narrow_share() noexcept;

  SharedAccount* shared_;
  Bytes in_use_ = 0;
  Bytes share_ = 0; ///< what it has taken from the shared account, which covers `in_use_`
  Bounds bounds_;
  bool is_crowded_out_ = false;
  FreeLists free_lists_;
};

} // namespace codb::memory
