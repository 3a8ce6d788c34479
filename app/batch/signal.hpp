#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>

// In a batch of small terms, most waits are over sooner than a thread could be put to sleep and
// woken. So these spin for a moment first.
namespace codb {

/// Returns whether `is_ready` came true in that moment.
inline bool spin_until(auto is_ready) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::microseconds patience{150};
  if (is_ready()) return true;
  for (const Clock::time_point end = Clock::now() + patience; Clock::now() < end;) {
    if (is_ready()) return true;
  }
  return false;
}

inline void spin_then_lock(std::unique_lock<std::mutex>& lock) {
  if (!spin_until([&] { return lock.try_lock(); })) lock.lock();
}

/// A condition variable. Both calls need the lock. Only one thread spins at a time, so that many
/// idle ones cost no more.
class Signal {
public:
  void notify_all() {
    notices_.store(notices_.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
    sleepers_.notify_all();
  }

  void wait(std::unique_lock<std::mutex>& lock) {
    const auto has_changed = [this, seen = notices_.load(std::memory_order_relaxed)] {
      return notices_.load(std::memory_order_relaxed) != seen;
    };
    if (!has_spinner_) {
      has_spinner_ = true;
      lock.unlock();
      spin_until(has_changed);
      spin_then_lock(lock);
      has_spinner_ = false;
    }
    if (!has_changed()) sleepers_.wait(lock);
  }

private:
  std::atomic<unsigned> notices_{0};
  bool has_spinner_ = false;
  std::condition_variable sleepers_;
};

} // namespace codb
