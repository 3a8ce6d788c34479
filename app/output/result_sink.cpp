#include "app/output/result_sink.hpp"

#include "app/output/terminal.hpp"
#include "base/text.hpp"

#include <unistd.h>

namespace codb {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t flush_size = std::size_t{64} << 10U;

} // namespace

ResultSink::ResultSink(const ReadSettings& options, std::span<const Input> inputs,
                       OutputFiles targets)
    : inputs_(inputs.size()), targets_(std::move(targets)),
      flushes_each_(options.lines || (targets_.empty() && is_terminal(STDOUT_FILENO))),
      shows_progress_(!flushes_each_ && is_terminal(STDERR_FILENO) &&
                      std::ranges::count(inputs, Input::Kind::file, &Input::kind) > 0) {}

void ResultSink::write(BatchEntry& entry, std::string_view results) {
  current_ = entry.question.input;
  Response& response = entry.response;
  totals_.drop_repeated_warnings(response.diagnostics);
  if (!response.diagnostics.empty() || !response.remarks.empty()) {
    // Messages and results stay in step where both go to one place.
    flush();
    erase_progress();
    for (const Diagnostic& diagnostic : std::exchange(response.diagnostics, {})) show(diagnostic);
    write_standard_error(std::exchange(response.remarks, {}));
  }
  if (pending_.size() + results.size() < flush_size && !flushes_each_) {
    pending_ += results;
    return;
  }
  flush();
  send(results);
}

void ResultSink::take(BatchEntry& entry) {
  if (revise_) revise_(entry);
  write(entry, entry.response.results);
  totals_.add(entry.question, entry.response);
  if (observe_) observe_(entry);
  if (entry.question.ends_input) end_file(entry);
  if (shows_progress_) flush_if_stale();
}

void ResultSink::flush() {
  send(pending_);
  pending_.clear();
}

void ResultSink::send(std::string_view text) {
  if (compose_) to_compose_ += text;
  else deliver(text);
}

void ResultSink::deliver_composed() {
  if (compose_) deliver(compose_(std::exchange(to_compose_, {})));
}

void ResultSink::deliver(std::string_view text) {
  if (text.empty() || discards_results_) return;
  if (targets_.empty()) {
    erase_progress(); // the results may reach the terminal through a pipe
    write_standard_output(text);
  } else {
    with_file([&](AtomicFile& file) { file.write(text); });
  }
}

/// A file that cannot be written is reported once, and the others still are.
void ResultSink::with_file(const std::function<void(AtomicFile&)>& use) {
  if (has_file_failed_) return;
  try {
    if (!file_) file_ = std::make_unique<AtomicFile>(targets_.at(current_));
    use(*file_);
  } catch (const Failure& failure) {
    erase_progress();
    show_error(failure.message());
    totals_.add_fault(Outcome::bad_input);
    has_file_failed_ = true;
  }
}

void ResultSink::end_file(const BatchEntry& entry) {
  ++inputs_done_;
  if (targets_.empty()) return;
  if (entry.question.input_was_readable) {
    flush();
    deliver_composed();
    with_file([&](AtomicFile& file) {
      file.commit();
      ++files_written_;
    });
  }
  pending_.clear();
  to_compose_.clear();
  file_.reset();
  has_file_failed_ = false;
}

void ResultSink::flush_if_stale() {
  const Clock::time_point now = Clock::now();
  if (now - last_flush_ < 50ms) return;
  last_flush_ = now;
  flush();
  if (!shows_progress_ || now - started_ < 300ms) return;
  write_standard_error(join("\r", inputs_done_, " of ", counted(inputs_, "file"), ", ",
                            counted(totals_.total(), "result"), "\x1b[K"));
  has_progress_line_ = true;
}

void ResultSink::erase_progress() {
  if (std::exchange(has_progress_line_, false)) write_standard_error("\r\x1b[K");
}

void ResultSink::finish() {
  flush();
  if (targets_.empty()) deliver_composed();
  erase_progress();
}

} // namespace codb
