#include "answer/reply.hpp"

#include "base/text.hpp"

#include <chrono>
#include <cstdio>

namespace codb {
namespace {

JsonObject start_record_of(Output& out, const Location& location, Status status) {
  JsonObject record(out);
  record.add_number("version", json_version);
  record.add_string("source", location.source);
  record.add_number("line", location.line);
  record.add_string("status", name_of(status));
  return record;
}

void write_failure(const Session& session, const Question& question, const Location& location,
                   const Failure& failure, Response& response) {
  const std::string message = session.worded(failure.message());
  response.outcome = std::max(response.outcome, outcome_of(failure.status()));
  response.reason = printable(message);
  // Among packed bits, a line of text would be read as a term.
  if (!question.counts() || session.style().to_packed_bits) return;
  if (!session.style().json) {
    response.results +=
        join(session.style().arrows ? "%" : "--", " no result: ", response.reason, '\n');
    return;
  }
  Output out;
  JsonObject record = start_record_of(out, location, failure.status());
  if (failure.reason() == Reason::output_limit) {
    record.add_string("form", name_of(session.style().to));
    record.add_null("text");
  }
  record.add_string("message", message);
  record.close();
  response.results += join(out.view(), '\n');
}

/// Passes on what the reader had to say. Returns the failure, if it found one.
std::optional<Failure> report_reading(const Question& question, Response& response) {
  std::optional<Failure> worst;
  for (const ParsedItem* item :
       std::array<const ParsedItem*, 2>{&question.item, question.counterpart.get()}) {
    if (item == nullptr) continue;
    std::ranges::copy(item->diagnostics, std::back_inserter(response.diagnostics));
    if (item->status == Status::ok || (worst && worst->status() == Status::error)) continue;
    worst = item->failure();
  }
  return worst;
}

void take_warnings(Job& job, Response& response) {
  std::ranges::move(job.warnings(), std::back_inserter(response.diagnostics));
  job.warnings().clear();
}

/// These follow any error. A client may well show only the first of each in a run.
void take_caveats(Job& job, const Question& question, Response& response) {
  if (job.caveats().prints_true_as_zero && !response.caveats.prints_true_as_zero) {
    response.diagnostics.push_back(Diagnostic::warning(
        Code::ambiguous_value, question.item.location,
        join(Advice::name_values, "prints '\\a b. a' as 0, which is Scott's zero but also 'true'",
             Advice::choose_numerals)));
  }
  response.caveats = job.caveats();
}

/// What to add to a line about work that the lazy engine might have done faster.
Message advice_on_strategy(const Stats& stats) {
  if (stats.obstacle_to_lazy.empty() || stats.efforts.empty()) return {};
  return join("; auto uses normal because ", stats.obstacle_to_lazy, Advice::try_lazy_strategy);
}

void report_failure(Job& job, const Question& question, const Location& location,
                    const Failure& failure, Response& response) {
  const bool is_limit_on_reduction = failure.status() == Status::limit &&
                                     failure.reason() != Reason::cancelled &&
                                     failure.reason() != Reason::output_limit;
  // The advice on strategy stays out of the results, which scripts compare.
  const Message advice = is_limit_on_reduction ? advice_on_strategy(job.stats()) : Message();
  take_warnings(job, response);
  response.diagnostics.push_back(
      Diagnostic::error(location, {failure.code(), join(failure.message(), advice)}));
  write_failure(job.session(), question, location, failure, response);
}

std::string stats_line(Job& job, const Question& question, std::chrono::duration<double> time) {
  const Stats& stats = job.stats();
  const std::string_view step = job.syntax().is_lambda() ? stats.step : "rewrite step";
  std::string text = question.item.location.file_and_line() + ": stats: ";
  for (const Effort& effort : stats.efforts) {
    text += join("engine ", name_of(effort.engine), ", ", counted(effort.steps, step), ", ");
  }
  if (!stats.note.empty()) text += stats.note + ", ";
  std::array<char, 32> seconds{};
  std::snprintf(seconds.data(), seconds.size(), "%.4f", time.count());
  return job.session().worded(join(text, "time ", seconds.data(), " s, memory ",
                                   size_text(job.peak_memory()), advice_on_strategy(stats), '\n'));
}

/// False if it has failed for want of memory that other jobs held, and `may_retry`.
bool attempt(Job& job, const Question& question, const Answer& answer, const Channel& channel,
             Response& response, bool may_retry) {
  job.start(question);
  std::optional<Failure> failure;
  std::optional<Location> place; // of a fault in a file that the answer itself has read
  bool lacks_memory = false;
  try {
    job.run([&] {
      Reply reply(job, response, channel);
      try {
        answer(reply);
        // A long result goes out from where it is, and not through a copy.
        constexpr std::size_t longest_copied = std::size_t{256} << 10U;
        if (reply.out().size() > longest_copied) reply.send();
        response.results = reply.out().view();
      } catch (...) {
        may_retry = may_retry && !reply.has_sent();
        throw;
      }
    });
  } catch (const Failure& caught) {
    lacks_memory = job.was_crowded_out();
    failure = caught;
    if (const auto* imported = dynamic_cast<const ImportedError*>(&caught))
      place = imported->location();
  } catch (const std::bad_alloc&) {
    lacks_memory = true;
  }
  job.finish(); // first, since the report needs memory too
  if (lacks_memory && may_retry) return false;
  if (lacks_memory && !failure) failure = OutOfMemory("the system refused more memory");
  if (failure)
    report_failure(job, question, place ? *place : question.item.location, *failure, response);
  else take_warnings(job, response);
  take_caveats(job, question, response);
  return true;
}

} // namespace

JsonObject Reply::start_record() { return start_record_of(out_, job_.item().location, Status::ok); }

void Reply::write_line(std::string_view form, std::string_view text, const AddFields& add_fields) {
  if (style().json) {
    JsonObject record = start_record();
    record.add_string("form", form);
    record.add_string("text", text);
    if (add_fields) add_fields(record);
    record.close();
  } else {
    out_.put(text);
  }
  end_line();
}

void Reply::send() {
  has_sent_ = true;
  take_warnings(job_, response_);
  take_caveats(job_, job_.question(), response_);
  off_the_clock([&] { channel_.send(out_.view()); });
  out_.truncate(0);
}

void respond(Job& job, const Question& question, const Answer& answer, const Channel& channel,
             Response& response) {
  using Clock = std::chrono::steady_clock;
  if (const auto failure = report_reading(question, response))
    return write_failure(job.session(), question, question.item.location, *failure, response);
  if (!question.counts()) return;

  const bool wants_stats = job.session().limits().stats;
  const Clock::time_point started = wants_stats ? Clock::now() : Clock::time_point();
  if (!attempt(job, question, answer, channel, response, static_cast<bool>(channel.alone)))
    channel.alone([&] { attempt(job, question, answer, channel, response, false); });
  if (wants_stats) response.remarks += stats_line(job, question, Clock::now() - started);
}

} // namespace codb
