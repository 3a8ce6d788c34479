#pragma once

#include "app/batch/entry.hpp"
#include "app/output/files/atomic_file.hpp"
#include "app/output/files/out_dir.hpp"
#include "command/totals.hpp"

#include <chrono>

namespace codb {

/// Takes finished entries in order, one thread at a time. It sends their results to standard output
/// or to the files of `--out-dir`, shows their messages, and keeps count.
class ResultSink {
public:
  ResultSink(const ReadSettings& options, std::span<const Input> inputs, OutputFiles targets = {});

  /// `observe` is shown each finished entry, after its results are written.
  void observe_by(std::function<void(const BatchEntry&)> observe) { observe_ = std::move(observe); }
  /// `revise` may change each finished entry before that, as marking does.
  void revise_by(std::function<void(BatchEntry&)> revise) { revise_ = std::move(revise); }

  /// Makes one document of all the results for a file or for standard output: one SVG of many, say.
  using Compose = std::function<std::string(std::string_view results)>;
  /// Results are then held back until their file is complete. An empty function changes nothing.
  void compose_by(Compose compose) { compose_ = std::move(compose); }

  /// For a run whose standard output is a report. Messages are still shown.
  void discard_results() { discards_results_ = true; }

  /// For an entry that is not finished, such as a long trace: its messages so far, and some
  /// results.
  void write(BatchEntry& entry, std::string_view results);
  /// For a finished one.
  void take(BatchEntry& entry);

  void flush();
  /// Flushes, and renews the progress line, unless that was done a moment ago.
  void flush_if_stale();
  /// Flushes, and takes the progress line away.
  void finish();

  [[nodiscard]] Totals& totals() { return totals_; }
  [[nodiscard]] const Totals& totals() const { return totals_; }
  [[nodiscard]] std::size_t files_written() const { return files_written_; }

private:
  using Clock = std::chrono::steady_clock;

  void send(std::string_view text);
  void deliver(std::string_view text);
  void deliver_composed();
  void end_file(const BatchEntry& entry);
  void with_file(const std::function<void(AtomicFile&)>& use);
  void erase_progress();

  std::size_t inputs_;
  OutputFiles targets_;
  bool flushes_each_;
  bool shows_progress_;
  bool discards_results_ = false;
  std::function<void(BatchEntry&)> revise_;
  std::function<void(const BatchEntry&)> observe_;

  Compose compose_;
  std::string to_compose_;
  std::string pending_;
  const Input* current_ = nullptr;
  std::unique_ptr<AtomicFile> file_;
  bool has_file_failed_ = false;

  Clock::time_point started_ = Clock::now();
  Clock::time_point last_flush_ = started_;
  bool has_progress_line_ = false;
  Totals totals_;
  std::size_t inputs_done_ = 0;
  std::size_t files_written_ = 0;
};

} // namespace codb
