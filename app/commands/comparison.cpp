#include "app/commands/comparison.hpp"

#include "app/batch/open_session.hpp"
#include "app/batch/pool.hpp"
#include "app/output/files/report_file.hpp"
#include "app/output/junit.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

#include <unistd.h>

namespace codb {

void ComparingCommand::declare(Options& options) {
  input_.declare(options);
  input_.declare_lines(options);
  declare_own(options);
  options.heading(Options::Heading::reduction);
  options.value("--up-to", "RELATION", "alpha, beta (default), eta or boehm",
                [this](auto& name, auto& text) {
                  up_to_ = static_cast<Equality>(choice_of(name, text, equality_names));
                });
  if (takes_steps()) reduction_.declare(options);
  else reduction_.declare(options, "auto (default), hereditary, lazy, normal or applicative");
  style_.declare(options);
  options.path("--junit", "FILE", "Also write a JUnit XML report; - for only that", junit_file_);
  limits_.declare(options);
}

Outcome ComparingCommand::run() {
  return with_report_file(junit_file_, input_, [this] { return set_up_and_compare(); });
}

Outcome ComparingCommand::set_up_and_compare() {
  const EqualitySettings equality{up_to_, reduction_};
  check_against_syntax(input_, style_, equality.steps());
  check_operands();
  if (up_to_ == Equality::boehm) {
    refuse_if(!input_.syntax_file.empty(),
              "--up-to boehm is for the lambda calculus, and cannot go with --syntax");
    refuse_if(reduction_.eta, "--up-to boehm cannot go with --eta");
    refuse_if(reduction_.strategy != Strategy::automatic && reduction_.strategy != Strategy::lazy,
              "--up-to boehm reduces lazily, so it cannot go with another strategy");
  }
  refuse_if(!reaches_normal_form(reduction_.strategy) && !takes_steps(),
            stops_short(reduction_.strategy));
  style_.colour = wants_colour(STDOUT_FILENO);
  const std::unique_ptr<Session> session = open_session(input_, style_, limits_, needs());
  prepare(*session);
  return compare_all(*session, equality);
}

ResultSink ComparingCommand::sink_for(std::span<const Input> inputs) const {
  ResultSink sink(input_, inputs);
  if (junit_file_ == "-") sink.discard_results(); // they would spoil the XML
  return sink;
}

Outcome ComparingCommand::run_comparisons(const Session& session, QuestionSource& questions,
                                          const Answer& answer, ResultSink& sink,
                                          const char* error_if_none) const {
  JunitReport report;
  bool has_difference = false;
  sink.observe_by([&](const BatchEntry& entry) {
    has_difference = has_difference || entry.response.caveats.has_different_normal_forms;
    if (!junit_file_.empty()) report.add(entry);
  });
  run_batch(session, questions, answer, sink, limits_.threads);
  sink.observe_by({});
  if (has_difference) warn_unless_confluent(session);

  Outcome outcome = sink.outcome();
  if (error_if_none != nullptr && sink.total() == 0) {
    show_error(error_if_none);
    report.add_error(error_if_none);
    outcome = Outcome::bad_input;
  }
  try {
    if (!junit_file_.empty()) report.write(junit_file_);
  } catch (const Failure& failure) {
    show_error(failure.message());
    outcome = Outcome::bad_input;
  }
  return outcome;
}

void show_tally(const ResultSink& sink, std::string_view noun, std::string_view good,
                std::string_view bad, std::string_view advice) {
  std::string text =
      join("codb: ", counted(sink.total(), noun), ": ", sink.count(Outcome::success), ' ', good);
  const auto add = [&](Outcome outcome, std::string_view word) {
    if (sink.count(outcome) > 0) text += join(", ", sink.count(outcome), ' ', word);
  };
  add(Outcome::different, bad);
  add(Outcome::no_answer, "undecided");
  add(Outcome::bad_input, "with errors");
  write_standard_error(join(text, advice.empty() ? "" : "; ", advice, '\n'));
}

} // namespace codb
