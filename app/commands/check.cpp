#include "app/commands/commands.hpp"
#include "app/comparison.hpp"
#include "app/terminal.hpp"
#include "core/text.hpp"

#include <unistd.h>

namespace codb {
namespace {

std::string verdict_word(bool holds) {
  static const bool in_colour = wants_colour(STDOUT_FILENO);
  const std::string word = holds ? "ok" : "FAILED";
  return in_colour ? join(holds ? "\x1b[32m" : "\x1b[1;31m", word, "\x1b[0m") : word;
}

} // namespace

void answer_check(Task& task) {
  const Item& item = task.item();
  const std::vector<Term> sides = task.terms_of(item);
  const auto [mismatch, common] = compare(task, item.scope, sides.front(), sides.back());
  const bool holds = mismatch.has_value() == (item.role == Item::Role::inequality);
  Job& job = task.job();
  if (!holds) {
    job.outcome = Outcome::different;
    job.reason = mismatch ? "the sides differ " + mismatch->text() : "both sides are " + common;
  }
  const std::string reason = holds ? "" : ": " + job.reason;
  if (task.settings().json) {
    JsonObject record = task.start_record();
    record.add_string("form", "verdict");
    record.add_string("text", (holds ? "ok" : "FAILED") + reason);
    record.add_boolean("holds", holds);
    record.add_boolean("equal", !mismatch);
    if (mismatch) mismatch->add_to(record);
    record.close();
  } else {
    task.out().put(
        join(item.location.file_and_line(), ": ", verdict_word(holds), printable(reason)));
  }
  task.end_line();
}

Outcome run_check(const Context& context) {
  const std::vector<Input> inputs = all_inputs(context.settings());
  Reporter reporter(context.settings(), inputs);
  ItemJobs jobs(context, inputs, ItemJobs::Wanted::assertions);
  const Outcome outcome = run_comparisons(context, jobs, answer_check, reporter);
  if (reporter.total() > 0) show_tally(reporter, "assertion", "ok", "failed");
  return outcome;
}

} // namespace codb
