#include "answer/terms/trace.hpp"

#include "base/text.hpp"
#include "reduce/rules/missing_argument.hpp"
#include "write/latex.hpp"

namespace codb {
namespace {

void warn_of_missing_argument(Job& job, Term normal, std::span<const Rule> rules) {
  const auto missing = find_missing_argument(job.store(), normal, rules);
  if (!missing) return;
  job.warn(Code::incomplete_answer,
           join("the rule ", quote(missing->rule->name),
                " does not match in the result only because ", quote(missing->metavariable),
                " is not given the bound variable ", quote(missing->variable),
                "; if it may use that, write ", missing->needed));
}

/// A line for each step, and one for the result.
class TraceWriter {
public:
  explicit TraceWriter(Reply& reply)
      : reply_(reply), terms_(reply.job()), options_(marking_options(reply.job().session())) {}

  void write(const TraceStep& step) {
    if (reply_.style().json) {
      terms_.write_line(reply_, step.whole, [&](JsonObject& record) { add_fields(record, step); });
    } else {
      write_shown(reply_.out(), step);
      write_trace_note(reply_,
                       join(step.rule, step.condition_of.empty() ? "" : ", in a condition of ",
                            step.condition_of));
    }
    reply_.send();
  }

  void write(const TraceEnd& end) {
    terms_.write_line(reply_, end.result, [&](JsonObject& record) {
      record.add_number("step", end.steps);
      record.add_null("rule");
      record.add_null("marked");
    });
  }

  void forget_nodes() { terms_.forget_nodes(); }

private:
  void write_shown(Output& out, const TraceStep& step) {
    const auto [plain, marked] = step.shown;
    terms_.write_text(out, plain, shows_redexes(options_.form) ? marked : plain, options_);
  }

  void add_fields(JsonObject& record, const TraceStep& step) {
    record.add_number("step", step.number);
    record.add_string("rule", step.rule);
    try {
      Output text;
      write_shown(text, step);
      record.add_string("marked", text.view());
    } catch (const OutputTooLarge&) {
      record.add_null("marked");
    }
    if (!step.condition_of.empty()) record.add_string("condition_of", step.condition_of);
  }

  Reply& reply_;
  TermWriter terms_;
  WriteOptions options_;
};

/// The rows of an `align*`. Each but the first starts with the arrow of the step before it.
/// Steps that test a condition are no steps of the whole term, so they have no row.
class AlignedTraceWriter {
public:
  explicit AlignedTraceWriter(Reply& reply)
      : reply_(reply), terms_(reply.job()), options_(reply.job().session().write_options()) {
    terms_.allow_gaps(); // it is not read back, so it needs no scope
    options_.marks_are_brackets = false;
  }

  void write(const TraceStep& step) {
    if (!step.condition_of.empty()) return;
    write_row(step.shown.plain, step.shown.marked, " \\\\\n");
    const bool is_greek =
        reply_.job().syntax().is_lambda() && (step.rule == "beta" || step.rule == "eta");
    row_start_ = is_greek ? join("  \\to_\\", step.rule, "{} & ")
                          : join("  \\xrightarrow{\\textsf{", latex_text(step.rule), "}}{} & ");
    reply_.send();
  }

  void write(const TraceEnd& end) { write_row(end.result, end.result, "\n\\end{align*}\n"); }

  /// Closes the environment after a failure, so that the steps so far can still be compiled.
  void break_off() {
    if (!reply_.has_sent()) return;
    reply_.out().truncate(0);
    reply_.out().put(row_start_ + "\\cdots\n\\end{align*}\n");
    reply_.send();
  }

  void forget_nodes() { terms_.forget_nodes(); }

private:
  void write_row(Term plain, Term marked, std::string_view end) {
    reply_.out().put(row_start_);
    terms_.write_text(reply_.out(), plain, marked, options_);
    reply_.out().put(end);
  }

  Reply& reply_;
  TermWriter terms_;
  WriteOptions options_;
  std::string row_start_ = "\\begin{align*}\n  & ";
};

void write_aligned_trace(Reply& reply, const Reduction& reduction) {
  AlignedTraceWriter writer(reply);
  try {
    writer.write(trace(
        reply.job(), reduction, [&](const TraceStep& step) { writer.write(step); },
        [&] { writer.forget_nodes(); }));
  } catch (const Failure&) {
    writer.break_off();
    throw;
  }
}

} // namespace

TraceEnd trace(Job& job, const Reduction& reduction,
               const std::function<void(const TraceStep&)>& observe,
               const std::function<void()>& forget_nodes) {
  name_steps_as_traced(job, reduction);
  std::uint64_t steps = 0;
  const auto at_redex = [&](const Stepper& stepper, std::string_view rule) {
    const Term whole = stepper.whole_term();
    const std::optional<Stepper::MarkedTerm> condition = stepper.condition_term();
    observe({steps++, whole,
             condition ? *condition : Stepper::MarkedTerm{whole, stepper.with_redex_marked()}, rule,
             stepper.rule_on_trial()});
    check_budget();
  };
  Effort& effort = job.stats().efforts.emplace_back();
  const Term result =
      reduce_in_steps(job.store(), job.term(), reduction, effort, at_redex, forget_nodes);
  if (reduction.rules && reaches_normal_form(reduction.strategy))
    warn_of_missing_argument(job, result, *reduction.rules);
  return {steps, result};
}

void write_trace(Reply& reply, const Reduction& reduction) {
  if (traces_with_arrows(reply.job().session())) return write_aligned_trace(reply, reduction);
  TraceWriter writer(reply);
  writer.write(trace(
      reply.job(), reduction, [&](const TraceStep& step) { writer.write(step); },
      [&] { writer.forget_nodes(); }));
}

bool traces_with_arrows(const Session& session) {
  const Style& style = session.style();
  return style.to == Form::latex && !style.json &&
         (style.arrows || session.write_options().notations != nullptr);
}

WriteOptions marking_options(const Session& session) {
  WriteOptions options = session.write_options();
  if (session.style().colour && !session.style().json) {
    options.mark_start = "\x1b[1;33m{";
    options.mark_end = "}\x1b[0m";
  }
  return options;
}

void write_trace_note(Reply& reply, std::string_view note) {
  const std::string comment = join(reply.style().to == Form::latex ? "  % " : "  -- ", note);
  reply.out().put(reply.style().colour ? join("\x1b[2m", comment, "\x1b[0m") : comment);
  reply.end_line();
}

void name_steps_as_traced(Job& job, const Reduction& reduction) {
  if (reduction.eta) job.stats().step = "step";
}

} // namespace codb
