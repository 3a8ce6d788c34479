#include "app/commands/answers.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/per_term.hpp"
#include "app/output/term_writer.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"
#include "reduce/stepwise/missing_argument.hpp"

#include <unistd.h>

namespace codb {
namespace {

enum class Marks : std::uint8_t { plain, coloured };

Marks marks_for_standard_output(const StyleOptions& style) {
  return !style.json && wants_colour(STDOUT_FILENO) ? Marks::coloured : Marks::plain;
}

/// Each line is a term that codb can read: the redex is in braces, and its rule in a comment.
class Tracer {
public:
  Tracer(Workspace& work, Marks marks)
      : work_(work), writer_(work), options_(work.setup().write_options()),
        in_colour_(marks == Marks::coloured) {
    if (!in_colour_) return;
    options_.mark_start = "\x1b[1;33m{";
    options_.mark_end = "}\x1b[0m";
  }

  void run(const Reduction& reduction) {
    name_steps_as_traced(work_, reduction);
    const Term last = reduce_in_steps(
        work_.store(), work_.term(), reduction, work_.stats().efforts.emplace_back(),
        [this](const Stepper& stepper, std::string_view rule) { show(stepper, rule); });
    writer_.write_line(last, [&](JsonObject& record) {
      record.add_number("step", step_);
      record.add_null("rule");
      record.add_null("marked");
    });
    if (reduction.rules && reaches_normal_form(reduction.strategy))
      warn_of_missing_argument(last, *reduction.rules);
  }

private:
  void warn_of_missing_argument(Term normal, std::span<const Rule> rules) {
    const auto missing = find_missing_argument(work_.store(), normal, rules);
    if (!missing) return;
    work_.warn(join("the rule ", quote(missing->rule->name),
                    " does not match in the result only because ", quote(missing->metavariable),
                    " is not given the bound variable ", quote(missing->variable),
                    "; if it may use that, write ", missing->needed));
  }

  void show(const Stepper& stepper, std::string_view rule) {
    const Term whole = stepper.whole_term();
    const std::optional<Stepper::MarkedTerm> condition = stepper.condition_term();
    Stepper::MarkedTerm shown =
        condition ? *condition : Stepper::MarkedTerm{whole, stepper.with_redex_marked()};
    if (!shows_redexes(options_.form)) shown.marked = shown.plain;
    const std::string_view on_trial = stepper.rule_on_trial();
    if (work_.style().json) {
      writer_.write_line(whole, [&](JsonObject& record) {
        add_step(record, shown.plain, shown.marked, rule);
        if (!on_trial.empty()) record.add_string("condition_of", on_trial);
      });
    } else {
      writer_.write_text(work_.out(), shown.plain, shown.marked, options_);
      const std::string note = join(options_.form == Form::latex ? "  % " : "  -- ", rule,
                                    on_trial.empty() ? "" : ", in a condition of ", on_trial);
      work_.out().put(in_colour_ ? join("\x1b[2m", note, "\x1b[0m") : note);
      work_.end_line();
    }
    work_.send();
    ++step_;
    check_deadline();
  }

  void add_step(JsonObject& record, Term term, Term marked, std::string_view rule) {
    record.add_number("step", step_);
    record.add_string("rule", rule);
    try {
      Output text;
      writer_.write_text(text, term, marked, options_);
      record.add_string("marked", text.view());
    } catch (const OutputTooLarge&) {
      record.add_null("marked");
    }
  }

  Workspace& work_;
  TermWriter writer_;
  WriteOptions options_;
  bool in_colour_;
  std::uint64_t step_ = 0;
};

class TraceCommand final : public PerTermCommand {
public:
  TraceCommand() {
    input_.folds_as_written = true;
    style_.keep_names = true;
    limits_.default_steps = trace_step_limit;
  }

  [[nodiscard]] CommandHelp help() const override {
    return {"trace", "[FILE...]", "Show each step, with the redex marked and the rule named",
            R"(  codb trace -e '(\f x. f (f x)) (\y. y) z'
  codb trace --strategy value --to index -e '(\x. x x) ((\y. y) z)')"};
  }

  Outcome run() override {
    check_against_syntax(input_, style_, reduction_);
    const Strategy strategy = reduction_.strategy;
    refuse_if(strategy == Strategy::lazy || strategy == Strategy::hereditary,
              join("the strategy ", name_of(strategy),
                   " takes no single steps to trace; "
                   "expected normal, applicative, head, name or value"));
    limits_.threads = 1; // its lines go out as they come, which leaves other threads nothing to do
    const RunSetup setup(input_, style_, limits_);
    const Reduction reduction = setup.stepwise_reduction(reduction_);
    const Marks marks = out_dir_.empty() ? marks_for_standard_output(style_) : Marks::plain;
    return answer_each_term(setup, [&](Workspace& work) { Tracer(work, marks).run(reduction); });
  }

private:
  void declare_own(Options& options) override {
    reduction_.declare(options, "normal (default), applicative, head, name or value");
    style_.declare_form(options);
  }

  ReductionOptions reduction_;
};

} // namespace

const StepLimit trace_step_limit{1000, "1000"};

void name_steps_as_traced(Workspace& work, const Reduction& reduction) {
  if (reduction.eta) work.stats().step = "step"; // a trace counts eta steps too
}

void answer_trace(Workspace& work, const Reduction& reduction) {
  Tracer(work, marks_for_standard_output(work.style())).run(reduction);
}

std::unique_ptr<Command> trace_command() { return std::make_unique<TraceCommand>(); }

} // namespace codb
