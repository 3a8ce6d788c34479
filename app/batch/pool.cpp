#include "app/batch/pool.hpp"

#include "app/batch/signal.hpp"
#include "app/batch/worker.hpp"

#include <deque>
#include <mutex>
#include <sched.h>
#include <sys/resource.h>
#include <thread>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace codb {

unsigned available_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0)
    return static_cast<unsigned>(CPU_COUNT(&cores));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

/// glibc reserves 64M of addresses for each thread's heap, and failing that maps a page for each
/// allocation. Either soon exhausts a limit on addresses.
void share_heap_if_addresses_are_limited() {
#ifdef __GLIBC__
  rlimit addresses{};
  if (getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur != RLIM_INFINITY)
    mallopt(M_ARENA_MAX, 1);
#endif
}

namespace {

/// The items of a chunk are freed together. glibc would give that memory back to the system each
/// time, and fault it in again for the next chunk.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int largest_from_heap = 2 << 20;
  mallopt(M_MMAP_THRESHOLD, largest_from_heap);
  mallopt(M_TRIM_THRESHOLD, 2 * largest_from_heap);
#endif
}

/// Frees the input of a finished entry, which may have to wait long for earlier ones.
void drop_terms(BatchEntry& entry) {
  entry.question.item.terms = {};
  if (entry.question.counterpart) entry.question.counterpart->terms = {};
}

void run_alone(const Session& session, QuestionSource& source, const Answer& answer,
               ResultSink& sink) {
  Worker worker(session, sink);
  const std::function<void()> before_waiting = [&] { sink.flush(); };
  while (std::optional<Question> question = source.next(before_waiting)) {
    BatchEntry entry{*question};
    worker.run(entry, answer);
    sink.take(entry);
  }
}

/// A pool of threads with no reader or writer among them: each does all three jobs. A thread reads
/// some entries, and answers them while they are still in its cache. If the source can cut off a
/// chunk of text, several threads parse at once; otherwise one reads at a time. A thread that may
/// not read helps with the oldest entries not yet begun. Whoever finishes the oldest entry of all
/// hands the finished ones to the sink.
class Pool {
public:
  Pool(const Session& session, QuestionSource& source, const Answer& answer, ResultSink& sink,
       unsigned threads)
      : session_(session), source_(source), answer_(answer), sink_(sink), most_threads_(threads) {}

  void run() {
    work_until_fault();
    for (std::thread& helper : helpers_) helper.join();
    if (!fault_) return;
    session_.cancellation().withdraw();
    std::rethrow_exception(fault_);
  }

private:
  using Lock = std::unique_lock<std::mutex>;

  struct Slot {
    BatchEntry entry;
    std::size_t weight;
    bool is_done = false;
    /// The last of those that were read together owns the questions of them all.
    std::vector<Question> questions{};
  };

  /// Entries that were read together and are not yet begun, as a range of their serial numbers.
  struct PendingRange {
    std::size_t next;
    std::size_t end;
    const Worker* reader; ///< which has them in its cache
  };

  /// A chunk that has been cut, and not yet rejoined.
  struct ChunkOut {
    std::unique_ptr<Chunk> chunk;
    const Worker* reader;
    bool is_read = false;
  };

  /// Unwinds a thread once another has had a fault. Nothing on the way catches it.
  struct Abandoned {};

  // Weights bound how far the threads read ahead. An entry weighs the size of its terms and a fixed
  // share, so many small terms are read at once, but few large ones.
  static constexpr std::size_t weight_per_entry = 100;
  static constexpr std::size_t weight_per_reading = 40'000;
  static constexpr std::size_t weight_per_thread = 3 * weight_per_reading;
  static constexpr std::size_t spare_chunks = 2;

  /// A fault outside any one entry, such as no memory to read with, ends the whole batch.
  void work_until_fault() {
    try {
      work();
    } catch (...) {
      note_fault();
    }
  }

  void note_fault() {
    const Lock lock(mutex_);
    if (!fault_) fault_ = std::current_exception();
    session_.cancellation().request();
    changed_.notify_all();
  }

  void wait_until(Lock& lock, auto is_ready) {
    while (!fault_ && !is_ready()) changed_.wait(lock);
    if (fault_) throw Abandoned();
  }

  void work() {
    Worker worker(session_, driver_);
    Lock lock(mutex_);
    while (!fault_ && (!is_all_read_ || !pending_.empty())) {
      const auto own = std::ranges::find(pending_, &worker, &PendingRange::reader);
      if (own != pending_.end() && !has_streamed_results_) answer_next(worker, own, lock);
      else if (wants_reading()) read(worker, lock);
      else if (!pending_.empty()) answer_next(worker, pending_.begin(), lock);
      else changed_.wait(lock);
    }
  }

  [[nodiscard]] bool wants_reading() const {
    if (is_reading_ || is_all_read_ || (has_streamed_results_ && !pending_.empty())) return false;
    if (chunks_out_.size() >= most_threads_ + spare_chunks) return false;
    return slots_.size() < most_threads_ || total_weight_ < weight_per_thread * most_threads_;
  }

  void read(Worker& worker, Lock& lock) {
    reader_ = &worker;
    is_reading_ = true;
    lock.unlock();
    std::unique_ptr<Chunk> chunk = cut();
    spin_then_lock(lock);
    if (chunk) read_chunk(std::move(chunk), worker, lock);
    else read_from_source(lock);
  }

  [[nodiscard]] std::unique_ptr<Chunk> cut() {
    Lock lock(cutting_, std::defer_lock);
    spin_then_lock(lock);
    return source_.cut();
  }

  void read_chunk(std::unique_ptr<Chunk> chunk, const Worker& worker, Lock& lock) {
    if (!std::exchange(has_cut_, true)) keep_freed_memory();
    ChunkOut& own = chunks_out_.emplace_back(ChunkOut{std::move(chunk), &worker});
    is_reading_ = false;
    changed_.notify_all();
    add_helper();
    lock.unlock();
    own.chunk->read(*own.chunk);
    spin_then_lock(lock);
    own.is_read = true;
    // A thread that is early does not wait. Its chunk is rejoined with the one before it.
    if (&own == &chunks_out_.front()) rejoin_those_read(lock);
  }

  void rejoin_those_read(Lock& lock) {
    for (; !chunks_out_.empty() && chunks_out_.front().is_read; chunks_out_.pop_front()) {
      ChunkOut& oldest = chunks_out_.front();
      lock.unlock();
      rejoin(std::move(oldest.chunk));
      spin_then_lock(lock);
      publish(oldest.reader);
    }
  }

  void rejoin(std::unique_ptr<Chunk> chunk) {
    Lock lock(cutting_, std::defer_lock);
    spin_then_lock(lock);
    just_read_.reserve(chunk->items.size());
    source_.rejoin(*chunk, [&](Question&& question) { add_just_read(std::move(question)); });
  }

  void read_from_source(Lock& lock) {
    wait_until(lock, [&] { return chunks_out_.empty(); });
    lock.unlock();
    bool is_end = false;
    for (std::size_t weight = 0; weight < weight_per_reading && !is_end;) {
      std::optional<Question> question = source_.next(before_waiting_);
      is_end = !question;
      if (question) weight += add_just_read(std::move(*question));
    }
    spin_then_lock(lock);
    publish(reader_);
    if (!is_end) add_helper();
    is_all_read_ = is_end;
    is_reading_ = false;
  }

  /// Returns its weight.
  std::size_t add_just_read(Question&& question) {
    const std::size_t weight = weight_of(question.item);
    just_read_.push_back(std::move(question));
    return weights_just_read_.emplace_back(weight);
  }

  [[nodiscard]] std::size_t weight_of(const ParsedItem& item) {
    const std::size_t weight = item.terms.steps.size() + weight_per_entry;
    const Glossary* glossary = item.glossary.get();
    if (glossary == nullptr || glossary->pages.empty()) return weight;
    const GlossaryPage* page = glossary->pages.back().get();
    return weight + (std::exchange(newest_page_, page) == page ? 0 : page->terms.steps.size());
  }

  /// Answers and prints all that has been read, before a read that may block. Whoever writes the
  /// input may be waiting for those results.
  void catch_up() {
    try {
      Lock lock(mutex_);
      publish(reader_);
      while (!pending_.empty()) answer_next(*reader_, pending_.begin(), lock);
      wait_until(lock, [&] { return slots_.empty(); });
      sink_.flush();
    } catch (...) {
      note_fault();
      throw Abandoned(); // the reader would take the fault for its own, and go on
    }
  }

  /// Makes the entries just read available to all threads.
  void publish(const Worker* reader) {
    changed_.notify_all();
    if (just_read_.empty()) return;
    const std::size_t first = reported_ + slots_.size();
    pending_.push_back({first, first + just_read_.size(), reader});
    for (std::size_t at = 0; at < just_read_.size(); ++at) {
      total_weight_ += weights_just_read_[at];
      // A thread is started only once there is work for it, so one small term starts none.
      if (just_read_[at].counts() && entries_seen_++ > 0) add_helper();
      slots_.push_back({{just_read_[at]}, weights_just_read_[at]});
    }
    slots_.back().questions.swap(just_read_);
    weights_just_read_.clear();
  }

  void add_helper() {
    if (fault_ || helpers_.size() + 1 >= most_threads_) return;
    if (helpers_.empty()) share_heap_if_addresses_are_limited();
    try {
      helpers_.emplace_back([this] { work_until_fault(); });
    } catch (const std::exception&) {
      most_threads_ = helpers_.size() + 1; // those that there are will do
    }
  }

  void answer_next(Worker& worker, std::vector<PendingRange>::iterator range, Lock& lock) {
    Slot& slot = slots_[range->next - reported_];
    if (++range->next == range->end) pending_.erase(range);
    wait_until(lock, [&] { return !is_one_alone_; });
    ++busy_;
    lock.unlock();
    worker.run(slot.entry, answer_);
    drop_terms(slot.entry);
    spin_then_lock(lock);
    --busy_;
    slot.is_done = true;
    // It holds its results now, and not its terms.
    const std::size_t weight =
        weight_per_entry + slot.entry.response.results.size() / sizeof(DeBruijn::Step);
    total_weight_ = total_weight_ - std::exchange(slot.weight, weight) + weight;
    if (&slot == &slots_.front()) report_finished();
    else if (is_one_alone_) changed_.notify_all();
  }

  void report_finished() {
    for (; !fault_ && !slots_.empty() && slots_.front().is_done; ++reported_) {
      sink_.take(slots_.front().entry);
      total_weight_ -= slots_.front().weight;
      slots_.pop_front();
    }
    changed_.notify_all();
  }

  void wait_for_turn(const BatchEntry& entry, Lock& lock) {
    has_streamed_results_ = true;
    --busy_;
    if (is_one_alone_) changed_.notify_all();
    wait_until(lock, [&] { return &slots_.front().entry == &entry; });
    ++busy_;
  }

  void send_in_turn(BatchEntry& entry, std::string_view results) {
    Lock lock(mutex_);
    wait_for_turn(entry, lock);
    sink_.write(entry, results);
  }

  /// Runs `task` while all other threads pause, once `entry` is the oldest. That one waits for no
  /// other entry, so this cannot deadlock.
  void do_alone(const BatchEntry& entry, const std::function<void()>& task) {
    Lock lock(mutex_);
    wait_for_turn(entry, lock);
    is_one_alone_ = true;
    wait_until(lock, [&] { return busy_ == 1; });
    lock.unlock();
    task();
    spin_then_lock(lock);
    is_one_alone_ = false;
    changed_.notify_all();
  }

  void flush_if_free() {
    if (const Lock lock(mutex_, std::try_to_lock); lock) sink_.flush_if_stale();
  }

  const Session& session_;
  QuestionSource& source_;
  const Answer& answer_;
  ResultSink& sink_;
  const Worker::Driver driver_{
      [this](BatchEntry& entry, std::string_view results) { send_in_turn(entry, results); },
      [this] { flush_if_free(); },
      [this](BatchEntry& entry, const std::function<void()>& task) { do_alone(entry, task); }};
  const std::function<void()> before_waiting_ = [this] { catch_up(); };
  std::vector<Question> just_read_;            ///< belongs to whoever reads alone, or rejoins
  std::vector<std::size_t> weights_just_read_; ///< likewise
  const GlossaryPage* newest_page_ = nullptr;  ///< likewise
  Worker* reader_ = nullptr;                   ///< of the thread that reads from the source
  std::mutex cutting_;                         ///< guards the source while chunks are out

  std::mutex mutex_; ///< guards the sink and all below
  Signal changed_;
  std::deque<Slot> slots_;
  std::vector<PendingRange> pending_;
  std::size_t reported_ = 0; ///< so also the number of the first slot's entry
  std::size_t total_weight_ = 0;
  std::size_t entries_seen_ = 0;
  std::size_t busy_ = 0; ///< threads at work on an entry, and not waiting for its turn
  bool is_one_alone_ = false;
  std::exception_ptr fault_;
  std::deque<ChunkOut> chunks_out_;
  bool has_cut_ = false;
  bool is_reading_ = false; ///< someone is cutting, or reading from the source
  bool is_all_read_ = false;
  /// Some job has sent results before its end. That blocks its thread until all earlier entries are
  /// done, so from then on entries are begun in order.
  bool has_streamed_results_ = false;
  std::size_t most_threads_;
  std::vector<std::thread> helpers_;
};

} // namespace

void run_batch(const Session& session, QuestionSource& source, const Answer& answer,
               ResultSink& sink, unsigned threads) {
  if (threads == 0) threads = available_cores();
  try {
    // With `--lines` each line is answered before the next is read, so one thread is enough.
    if (threads == 1 || session.settings().read.lines) run_alone(session, source, answer, sink);
    else Pool(session, source, answer, sink, threads).run();
  } catch (...) {
    sink.finish(); // the results so far are not lost
    throw;
  }
  sink.finish();
}

} // namespace codb
