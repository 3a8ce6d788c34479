#include "app/commands/commands.hpp"
#include "app/presenter.hpp"
#include "app/terminal.hpp"
#include "core/text.hpp"

#include <unistd.h>

namespace codb {
namespace {

/// Each line is a term that codb can read: the redex is in braces, and its rule in a comment.
class Tracer {
public:
  explicit Tracer(Task& task)
      : task_(task), presenter_(task), options_(task.context().write_options()),
        in_colour_(!task.settings().json && task.settings().out_dir.empty() &&
                   wants_colour(STDOUT_FILENO)) {
    if (!in_colour_) return;
    options_.mark_start = "\x1b[1;33m{";
    options_.mark_end = "}\x1b[0m";
  }

  void run() {
    const Reduction reduction = task_.context().reduction();
    const Term last = reduce_in_steps(
        task_.store(), task_.term(), reduction, task_.add_effort(),
        [this](const Stepper& stepper, std::string_view rule) { show(stepper, rule); });
    presenter_.write_line(last, [&](JsonObject& record) {
      record.add_number("step", step_);
      record.add_null("rule");
      record.add_null("marked");
    });
  }

private:
  void show(const Stepper& stepper, std::string_view rule) {
    const Term term = stepper.whole_term();
    // A hash has no parts to mark.
    const Term marked = options_.form == Form::hash ? term : stepper.with_redex_marked();
    if (task_.settings().json) {
      presenter_.write_line(term,
                            [&](JsonObject& record) { add_step(record, term, marked, rule); });
    } else {
      presenter_.write_text(task_.out(), term, marked, options_);
      const std::string note = join(options_.form == Form::latex ? "  % " : "  -- ", rule);
      task_.out().put(in_colour_ ? join("\x1b[2m", note, "\x1b[0m") : note);
      task_.end_line();
    }
    task_.send();
    ++step_;
    check_deadline();
  }

  void add_step(JsonObject& record, Term term, Term marked, std::string_view rule) {
    record.add_number("step", step_);
    record.add_string("rule", rule);
    try {
      Output text;
      presenter_.write_text(text, term, marked, options_);
      record.add_string("marked", text.view());
    } catch (const OutputTooLarge&) {
      record.add_null("marked");
    }
  }

  Task& task_;
  Presenter presenter_;
  WriteOptions options_;
  bool in_colour_;
  std::uint64_t step_ = 0;
};

} // namespace

void answer_trace(Task& task) { Tracer(task).run(); }

} // namespace codb
