#include "app/batch.hpp"

#include "app/terminal.hpp"
#include "core/text.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <sched.h>
#include <thread>

namespace codb {
namespace {

unsigned available_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0)
    return static_cast<unsigned>(CPU_COUNT(&cores));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

/// Frees the input of a finished job, which may have to wait long for earlier ones.
void drop_terms(Job& job) {
  job.item.terms = {};
  if (job.counterpart) job.counterpart->terms = {};
}

void run_alone(const Context& context, JobSource& source, Task::Answer answer, Reporter& reporter) {
  const Driver driver = driver_for(reporter);
  const std::function<void()> before_waiting = [&] { reporter.flush(); };
  while (std::optional<Job> job = source.next(before_waiting)) {
    Task::run(context, *job, driver, answer);
    reporter.take(*job);
  }
}

/// Every thread is alike. It reads some jobs when nobody else is reading, and then does them while
/// they are still in its cache. When it cannot read, it helps with the oldest jobs not yet begun.
/// Whoever finishes the oldest job of all reports.
class Pool {
public:
  Pool(const Context& context, JobSource& source, Task::Answer answer, Reporter& reporter,
       unsigned threads)
      : context_(context), source_(source), answer_(answer), reporter_(reporter),
        most_threads_(threads) {}

  void run() {
    work();
    for (std::thread& helper : helpers_) helper.join();
  }

private:
  using Lock = std::unique_lock<std::mutex>;

  struct Slot {
    Job job;
    std::size_t weight;
    bool is_done = false;
  };

  /// The numbers of the jobs that were read together and are not yet begun.
  struct Run {
    std::size_t next;
    std::size_t end;
  };

  // In de Bruijn steps, with a fixed share for each job, so that large terms come in small numbers.
  static constexpr std::size_t weight_per_job = 100;
  static constexpr std::size_t weight_per_reading = 40'000;
  static constexpr std::size_t weight_per_thread = 3 * weight_per_reading;

  void work() {
    Lock lock(mutex_);
    while (!is_read_ || !runs_.empty()) {
      if (wants_reading()) read_and_do(lock);
      else if (!runs_.empty()) do_next(runs_.begin(), lock);
      else changed_.wait(lock);
    }
  }

  [[nodiscard]] bool wants_reading() const {
    if (is_reading_ || is_read_ || (has_long_results_ && !runs_.empty())) return false;
    return slots_.size() < most_threads_ || total_weight_ < weight_per_thread * most_threads_;
  }

  void read_and_do(Lock& lock) {
    read(lock);
    const std::size_t own_end = reported_ + slots_.size();
    while (!has_long_results_) {
      const auto own = std::ranges::find(runs_, own_end, &Run::end);
      if (own == runs_.end()) return;
      do_next(own, lock);
    }
  }

  void read(Lock& lock) {
    is_reading_ = true;
    lock.unlock();
    bool is_end = false;
    for (std::size_t weight = 0; weight < weight_per_reading && !is_end;) {
      std::optional<Job> job = source_.next(before_waiting_);
      is_end = !job;
      if (is_end) break;
      const std::size_t own = job->item.terms.steps.size() + weight_per_job;
      weight += own;
      fresh_.push_back({std::move(*job), own});
    }
    lock.lock();
    publish();
    if (!is_end) add_helper();
    is_read_ = is_end;
    is_reading_ = false;
  }

  /// The input has run dry for now, so nothing read so far may wait on it.
  void catch_up() {
    Lock lock(mutex_);
    publish();
    while (!runs_.empty()) do_next(runs_.begin(), lock);
    changed_.wait(lock, [&] { return slots_.empty(); });
    reporter_.flush();
  }

  void publish() {
    const std::size_t first = reported_ + slots_.size();
    if (!fresh_.empty()) runs_.push_back({first, first + fresh_.size()});
    for (Slot& slot : fresh_) {
      total_weight_ += slot.weight;
      // A thread is started only once there is work for it, so one small term starts none.
      if (slot.job.counts() && jobs_seen_++ > 0) add_helper();
      slots_.push_back(std::move(slot));
    }
    fresh_.clear();
    changed_.notify_all();
  }

  void add_helper() {
    if (helpers_.size() + 1 >= most_threads_) return;
    try {
      helpers_.emplace_back([this] { work(); });
    } catch (const std::system_error&) {
      most_threads_ = helpers_.size() + 1; // those that there are will do
    }
  }

  void do_next(std::vector<Run>::iterator run, Lock& lock) {
    Slot& slot = slots_[run->next - reported_];
    if (++run->next == run->end) runs_.erase(run);
    lock.unlock();
    Task::run(context_, slot.job, driver_, answer_);
    drop_terms(slot.job);
    lock.lock();
    slot.is_done = true;
    if (&slot != &slots_.front()) return;
    for (; !slots_.empty() && slots_.front().is_done; ++reported_) {
      reporter_.take(slots_.front().job);
      total_weight_ -= slots_.front().weight;
      slots_.pop_front();
    }
    changed_.notify_all();
  }

  void send_in_turn(Job& job, std::string_view results) {
    Lock lock(mutex_);
    has_long_results_ = true;
    changed_.wait(lock, [&] { return &slots_.front().job == &job; });
    reporter_.write(job, results);
  }

  void flush_if_free() {
    if (const Lock lock(mutex_, std::try_to_lock); lock) reporter_.flush_if_stale();
  }

  const Context& context_;
  JobSource& source_;
  Task::Answer answer_;
  Reporter& reporter_;
  const Driver driver_{[this](Job& job, std::string_view results) { send_in_turn(job, results); },
                       [this] { flush_if_free(); }};
  const std::function<void()> before_waiting_ = [this] { catch_up(); };
  std::vector<Slot> fresh_; ///< belongs to whoever is reading

  std::mutex mutex_; ///< guards the reporter and all below
  std::condition_variable changed_;
  std::deque<Slot> slots_;
  std::vector<Run> runs_;
  std::size_t reported_ = 0; ///< so also the number of the first slot's job
  std::size_t total_weight_ = 0;
  std::size_t jobs_seen_ = 0;
  bool is_reading_ = false;
  bool is_read_ = false;
  /// Such a result holds its thread until its turn comes, so jobs are then best begun in order.
  bool has_long_results_ = false;
  std::size_t most_threads_;
  std::vector<std::thread> helpers_;
};

std::string summary_of(const Settings& settings, const Reporter& reporter, std::size_t files) {
  std::string text =
      join("codb: ", counted(files, "file"), ", ", counted(reporter.total(), "term"), ": ",
           reporter.count(Outcome::success), " done, ", reporter.count(Outcome::bad_input),
           " with errors, ", reporter.count(Outcome::no_answer), " without an answer");
  if (!settings.out_dir.empty())
    text += join("; ", counted(reporter.files_written(), "file"), " written");
  return text + '\n';
}

} // namespace

Driver driver_for(Reporter& reporter) {
  return {[&](Job& job, std::string_view results) { reporter.write(job, results); },
          [&] { reporter.flush_if_stale(); }};
}

void run_batch(const Context& context, JobSource& source, Task::Answer answer, Reporter& reporter) {
  const Settings& settings = context.settings();
  const unsigned threads = settings.threads == 0 ? available_cores() : settings.threads;
  // A dialogue and a trace give their lines as they come, which leaves other threads nothing to do.
  if (threads == 1 || settings.lines || settings.command == Command::trace) {
    run_alone(context, source, answer, reporter);
  } else {
    Pool(context, source, answer, reporter, threads).run();
  }
  reporter.finish();
}

Outcome answer_each_term(const Context& context, Task::Answer answer) {
  const Settings& settings = context.settings();
  const std::vector<Input> inputs = all_inputs(settings);
  Reporter reporter(settings, inputs);
  ItemJobs jobs(context, inputs, ItemJobs::Wanted::terms);
  run_batch(context, jobs, answer, reporter);
  if (!settings.out_dir.empty() || std::ranges::any_of(inputs, &Input::is_from_folder)) {
    write_standard_error(summary_of(settings, reporter, inputs.size()));
  }
  return reporter.outcome();
}

} // namespace codb
