#include "app/batch/workspace.hpp"

#include "app/output/terminal.hpp"
#include "base/deadline.hpp"
#include "base/shared_memory.hpp"
#include "base/text.hpp"

#include <chrono>
#include <unistd.h>

namespace codb {
namespace {

using Clock = std::chrono::steady_clock;

void add_message(BatchEntry& entry, const Diagnostic& diagnostic) {
  static const bool in_colour = wants_colour(STDERR_FILENO);
  entry.messages += render(diagnostic, in_colour);
}

JsonObject start_record_of(Output& out, const BatchEntry& entry, Status status) {
  JsonObject record(out);
  record.add_number("version", json_version);
  record.add_string("source", entry.item.location.source);
  record.add_number("line", entry.item.location.line);
  record.add_string("status", name_of(status));
  return record;
}

void write_failure(const StyleOptions& style, BatchEntry& entry, const Failure& failure) {
  entry.outcome = std::max(entry.outcome, outcome_of(failure.status()));
  entry.reason = printable(failure.what());
  if (!entry.counts()) return;
  if (!style.json) {
    entry.results += join("-- no result: ", entry.reason, '\n');
    return;
  }
  Output out;
  JsonObject record = start_record_of(out, entry, failure.status());
  if (dynamic_cast<const OutputTooLarge*>(&failure) != nullptr) {
    record.add_string("form", name_of(style.to));
    record.add_null("text");
  }
  record.add_string("message", failure.what());
  record.close();
  entry.results += join(out.view(), '\n');
}

/// Passes on what the reader had to say. Returns the failure, if it found one.
std::optional<Failure> report_reading(BatchEntry& entry) {
  std::optional<Failure> worst;
  for (const ParsedItem* item : {&entry.item, entry.counterpart.get()}) {
    if (item == nullptr) continue;
    for (const Diagnostic& diagnostic : item->diagnostics) add_message(entry, diagnostic);
    if (item->status == Status::ok || (worst && worst->status() == Status::error)) continue;
    worst.emplace(item->status, item->diagnostics.back().message);
  }
  return worst;
}

/// What to add to a line about work that the lazy engine might have done faster.
std::string advice_on_strategy(const Stats& stats) {
  if (stats.obstacle_to_lazy.empty() || stats.efforts.empty()) return {};
  return join("; auto uses normal because ", stats.obstacle_to_lazy,
              "; --strategy lazy may be faster, but may give another result");
}

bool is_limit_on_reduction(const Failure& failure) {
  return failure.status() == Status::limit && !is_interrupted() &&
         dynamic_cast<const OutputTooLarge*>(&failure) == nullptr;
}

std::string stats_line(const RunSetup& setup, const BatchEntry& entry, const Stats& stats,
                       Clock::duration time, std::size_t memory) {
  const std::string_view step = setup.syntax().is_lambda() ? stats.step : "rewrite step";
  std::string text = entry.item.location.file_and_line() + ": stats: ";
  for (const Effort& effort : stats.efforts) {
    text += join("engine ", name_of(effort.engine), ", ", counted(effort.steps, step), ", ");
  }
  if (!stats.note.empty()) text += stats.note + ", ";
  std::array<char, 32> seconds{};
  std::snprintf(seconds.data(), seconds.size(), "%.4f",
                std::chrono::duration<double>(time).count());
  return join(text, "time ", seconds.data(), " s, memory ", size_text(memory),
              advice_on_strategy(stats), '\n');
}

} // namespace

Workspace::Workspace(const RunSetup& setup, BatchEntry& entry, const Driver& driver, Stats& stats,
                     bool& may_retry)
    : setup_(setup), entry_(entry), driver_(driver), stats_(stats), may_retry_(may_retry),
      store_(entry.item.terms.steps.size() / 2) {}

void Workspace::run(const RunSetup& setup, BatchEntry& entry, const Driver& driver,
                    const Answer& answer) {
  const LimitOptions& limits = setup.limits();
  if (const auto failure = report_reading(entry))
    return write_failure(setup.style(), entry, *failure);
  if (!entry.counts()) return;

  const Clock::time_point started = limits.stats ? Clock::now() : Clock::time_point();
  Stats stats;
  std::size_t memory_used = 0;
  const auto fail = [&](const Failure& failure) {
    // The advice stays out of the results, which scripts compare.
    const std::string advice = is_limit_on_reduction(failure) ? advice_on_strategy(stats) : "";
    add_message(entry, {Severity::error, entry.item.location, failure.what() + advice});
    write_failure(setup.style(), entry, failure);
  };
  bool may_retry = static_cast<bool>(driver.alone);
  // False if it is worth another attempt, without the other threads' memory in the way.
  const auto attempt = [&] {
    static_cast<void>(memory::was_crowded_out());
    try {
      const memory::Limit limit(limits.max_memory, memory_used);
      const Deadline deadline(limits.timeout, &driver.meanwhile);
      Workspace work(setup, entry, driver, stats, may_retry);
      answer(work);
      // A long result goes out from where it is, and not through a copy.
      constexpr std::size_t longest_copied = std::size_t{256} << 10U;
      if (work.out_.size() > longest_copied) work.send();
      entry.results = work.out_.view();
    } catch (const Failure& failure) {
      if (may_retry && memory::was_crowded_out()) return false;
      fail(failure);
    } catch (const std::bad_alloc&) {
      if (may_retry) return false;
      fail(OutOfMemory("the system refused more memory"));
    }
    return true;
  };
  if (!attempt()) {
    may_retry = false;
    stats = {};
    driver.alone(entry, attempt);
  }
  if (limits.stats)
    entry.messages += stats_line(setup, entry, stats, Clock::now() - started, memory_used);
}

void Workspace::warn(std::string message) {
  add_message(entry_, {Severity::warning, item().location, std::move(message)});
}

std::vector<Term> Workspace::terms_of(const ParsedItem& item) {
  return to_co_de_bruijn(store_, item.terms, static_cast<Width>(item.scope.size()));
}

JsonObject Workspace::start_record() { return start_record_of(out_, entry_, Status::ok); }

void Workspace::end_line() { out_.put('\n'); }

void Workspace::send() {
  may_retry_ = false;
  off_the_clock([&] { driver_.send(entry_, out_.view()); });
  out_.truncate(0);
}

} // namespace codb
