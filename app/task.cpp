#include "app/task.hpp"

#include "app/terminal.hpp"
#include "core/text.hpp"

#include <chrono>
#include <unistd.h>

namespace codb {
namespace {

using Clock = std::chrono::steady_clock;

void add_message(Job& job, const Diagnostic& diagnostic) {
  static const bool in_colour = wants_colour(STDERR_FILENO);
  job.messages += render(diagnostic, in_colour);
}

JsonObject start_record_of(Output& out, const Job& job, Status status) {
  JsonObject record(out);
  record.add_number("version", json_version);
  record.add_string("source", job.item.location.source);
  record.add_number("line", job.item.location.line);
  record.add_string("status", name_of(status));
  return record;
}

void write_failure(const Settings& settings, Job& job, const Failure& failure) {
  job.outcome = std::max(job.outcome, outcome_of(failure.status()));
  job.reason = printable(failure.what());
  if (!job.counts()) return;
  if (!settings.json) {
    job.results += join("-- no result: ", job.reason, '\n');
    return;
  }
  Output out;
  JsonObject record = start_record_of(out, job, failure.status());
  if (dynamic_cast<const OutputTooLarge*>(&failure) != nullptr) {
    record.add_string("form", name_of(settings.to));
    record.add_null("text");
  }
  record.add_string("message", failure.what());
  record.close();
  job.results += join(out.view(), '\n');
}

/// Passes on what the reader had to say. Returns the failure, if it found one.
std::optional<Failure> report_reading(Job& job) {
  std::optional<Failure> worst;
  for (const Item* item : {&job.item, job.counterpart.get()}) {
    if (item == nullptr) continue;
    for (const Diagnostic& diagnostic : item->diagnostics) add_message(job, diagnostic);
    if (item->status == Status::ok || (worst && worst->status() == Status::error)) continue;
    worst.emplace(item->status, item->diagnostics.back().message);
  }
  return worst;
}

std::string stats_line(const Context& context, const Job& job, const std::vector<Effort>& efforts,
                       Clock::duration time, std::size_t memory) {
  const std::string_view step =
      !context.syntax().is_lambda()                                            ? "rewrite step"
      : context.settings().eta && context.settings().command == Command::trace ? "step"
                                                                               : "beta step";
  std::string text = job.item.location.file_and_line() + ": stats: ";
  for (const Effort& effort : efforts) {
    text += join("engine ", name_of(effort.engine), ", ", counted(effort.steps, step), ", ");
  }
  if (job.visits) text += counted(*job.visits, "node") + " visited, ";
  std::array<char, 32> seconds{};
  std::snprintf(seconds.data(), seconds.size(), "%.4f",
                std::chrono::duration<double>(time).count());
  return join(text, "time ", seconds.data(), " s, memory ", size_text(memory), '\n');
}

} // namespace

Task::Task(const Context& context, Job& job, const Driver& driver, std::vector<Effort>& efforts)
    : context_(context), job_(job), driver_(driver), efforts_(efforts),
      store_(job.item.terms.steps.size() / 2) {}

void Task::run(const Context& context, Job& job, const Driver& driver, Answer answer) {
  const Settings& settings = context.settings();
  if (const auto failure = report_reading(job)) return write_failure(settings, job, *failure);
  if (!job.counts()) return;

  const Clock::time_point started = settings.stats ? Clock::now() : Clock::time_point();
  std::vector<Effort> efforts;
  std::size_t memory_used = 0;
  const auto fail = [&](const Failure& failure) {
    add_message(job, {Severity::error, job.item.location, failure.what()});
    write_failure(settings, job, failure);
  };
  try {
    const memory::Limit limit(settings.max_memory, memory_used);
    const Deadline deadline(settings.timeout, &driver.meanwhile);
    Task task(context, job, driver, efforts);
    answer(task);
    // A long result goes out from where it is, and not through a copy.
    constexpr std::size_t longest_copied = std::size_t{256} << 10U;
    if (task.out_.size() > longest_copied) task.send();
    job.results = task.out_.view();
  } catch (const Failure& failure) {
    fail(failure);
  } catch (const std::bad_alloc&) {
    fail(OutOfMemory("the system refused more memory"));
  }
  if (settings.stats)
    job.messages += stats_line(context, job, efforts, Clock::now() - started, memory_used);
}

std::vector<Term> Task::terms_of(const Item& item) {
  return to_co_de_bruijn(store_, item.terms, static_cast<Width>(item.scope.size()));
}

Term Task::normalise(Term term) {
  return codb::normalise(store_, term, context_.reduction(), add_effort());
}

JsonObject Task::start_record() { return start_record_of(out_, job_, Status::ok); }

void Task::end_line() { out_.put('\n'); }

void Task::send() {
  driver_.send(job_, out_.view());
  out_.truncate(0);
}

} // namespace codb
