#include "app/batch/case_batches.hpp"

#include "app/batch/pool.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>
#include <unistd.h>

namespace codb {
namespace {

/// Each thread takes the next number. Whoever finishes the batch that the tally needs gives it that
/// one, and any later ones that are waiting.
class CaseBatches {
public:
  CaseBatches(const PropertyTest& test, unsigned threads)
      : test_(test), threads_(threads), tally_(test), is_over_(!tally_.wants_more()) {}

  [[nodiscard]] Tally run() && {
    std::vector<std::thread> helpers;
    if (threads_ > 1) share_heap_if_addresses_are_limited();
    try {
      while (helpers.size() + 1 < threads_) helpers.emplace_back([this] { work_until_fault(); });
    } catch (const std::system_error&) {
      helpers.shrink_to_fit(); // those that there are will do
    }
    work_until_fault();
    for (std::thread& helper : helpers) helper.join();
    test_.session().cancellation().withdraw();
    if (has_progress_line_) write_standard_error("\r\x1b[K");
    if (fault_) std::rethrow_exception(fault_);
    return std::move(tally_);
  }

private:
  using Lock = std::unique_lock<std::mutex>;

  void work_until_fault() {
    try {
      work();
    } catch (...) {
      const Lock lock(mutex_);
      if (!is_over_) fault_ = std::current_exception(); // else it has just been cancelled
      end();
    }
  }

  void work() {
    const std::uint64_t most_ahead = std::uint64_t{8} * threads_;
    const std::function<void()> meanwhile = [this] {
      if (const Lock lock(mutex_, std::try_to_lock); lock && !is_over_) show_progress();
    };
    Job job(test_.session(), is_terminal(STDERR_FILENO) ? meanwhile : nullptr);
    Lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [&] { return is_over_ || next_ < tally_.batches() + most_ahead; });
      if (is_over_) return;
      const std::uint64_t number = next_++;
      lock.unlock();
      CaseBatch batch = test_.run_batch(job, number);
      lock.lock();
      finished_.emplace(number, std::move(batch));
      add_those_in_turn();
    }
  }

  void add_those_in_turn() {
    while (!is_over_ && finished_.contains(tally_.batches())) {
      tally_.add(std::move(finished_.extract(tally_.batches()).mapped()));
      if (!tally_.wants_more()) end();
    }
    changed_.notify_all();
  }

  void end() {
    is_over_ = true;
    test_.session().cancellation().request();
    changed_.notify_all();
  }

  void show_progress() {
    constexpr double seconds_between = 0.1;
    const double seconds = tally_.time().count();
    if (seconds < next_progress_) return;
    next_progress_ = seconds + seconds_between;
    has_progress_line_ = true;
    write_standard_error(join('\r', printable(shortened(test_.name(), 40)), ": ",
                              counted(tally_.cases(), "case"), ", ",
                              static_cast<std::uint64_t>(seconds), " s\x1b[K"));
  }

  const PropertyTest& test_;
  unsigned threads_;

  std::mutex mutex_; ///< guards all below
  std::condition_variable changed_;
  Tally tally_;
  bool is_over_;
  std::uint64_t next_ = 0;
  std::map<std::uint64_t, CaseBatch> finished_;
  std::exception_ptr fault_;
  double next_progress_ = 0.3;
  bool has_progress_line_ = false;
};

} // namespace

Tally tally_in_parallel(const PropertyTest& test, unsigned threads) {
  return CaseBatches(test, threads == 0 ? available_cores() : threads).run();
}

} // namespace codb
