#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace codb {

/// Objects that are worth keeping for what they have learnt, but that only one thread can use at a
/// time. It makes as many as are ever wanted at once.
template <class T> class LendingPool {
public:
  explicit LendingPool(std::function<T()> make) : make_(std::move(make)) {}

  /// Calls `use` on one of them. One that `use` fails on is dropped, since it may be half changed.
  auto lend(auto use) {
    std::unique_ptr<T> lent = take();
    auto result = use(*lent);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(lent));
    return result;
  }

private:
  [[nodiscard]] std::unique_ptr<T> take() {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) {
      lock.unlock();
      return std::make_unique<T>(make_());
    }
    std::unique_ptr<T> last = std::move(idle_.back());
    idle_.pop_back();
    return last;
  }

  std::function<T()> make_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<T>> idle_;
};

} // namespace codb
