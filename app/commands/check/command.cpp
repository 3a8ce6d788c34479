#include "answer/marking/marking.hpp"
#include "app/batch/batch_runner.hpp"
#include "app/batch/pool.hpp"
#include "app/commands/check/answer_folder.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/comparison.hpp"
#include "app/output/csv.hpp"
#include "app/output/junit.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"
#include "command/comparing/check.hpp"

namespace codb {
namespace {

std::string csv_heading(const Exercises& exercises) {
  std::vector<std::string> cells{"file"};
  for (std::size_t at = 0; at < exercises.size(); ++at) cells.push_back(exercises.title_of(at));
  return csv_row(cells);
}

std::string csv_row_of(const Marks& marks) {
  std::vector<std::string> cells{marks.answer};
  for (const Mark& mark : marks.marks) cells.emplace_back(mark.is_earned() ? "1" : "0");
  return csv_row(cells);
}

class CheckSubcommand final : public ComparingSubcommand<CheckCommand> {
public:
  void declare(Flags& flags) override {
    ComparingSubcommand::declare(flags);
    flags.heading(Options::Heading::input);
    flags.path("--each", "FOLDER",
               "Mark each file as an answer, by default within 1e7 steps and 10 s", folder_);
    flags.flag("--csv", "With --each: a row for each file, a column for each assertion", is_csv_);
  }

private:
  [[nodiscard]] Outcome compare_all() override {
    refuse_if(is_csv_ && folder_.empty(), "--csv prints marks, so it needs --each FOLDER");
    refuse_if(is_csv_ && junit_file_ == "-",
              "--csv cannot go with --junit -; give the report a file");
    refuse_if(is_csv_ && command_->style.json, "--csv cannot go with --json");
    if (!folder_.empty()) command_->set_needs(marking_needs);
    prepare();
    const std::vector<Input> inputs =
        all_inputs(operands_.arguments, "", folder_endings(operands_, command_->input));
    if (!folder_.empty())
      return mark_folder(Exercises(*command_->session(), inputs, command_->standards()));
    BatchRunner runner(*command_, inputs, junit_file_);
    command_->run(inputs, runner);
    const Outcome outcome = runner.finish();
    if (runner.totals().total() > 0) show_tally(runner.totals(), "assertion", "ok", "failed");
    return outcome;
  }

  /// Those that the run reads or writes. They are no answers, even if they are in the folder.
  [[nodiscard]] std::vector<std::filesystem::path> own_files(const Exercises& exercises) const {
    std::vector<std::filesystem::path> files{junit_file_, exercises.session().description_name()};
    for (const Input& tests : exercises.inputs()) files.emplace_back(tests.name);
    for (const auto& [identity, path] : exercises.libraries()) files.push_back(path);
    return files;
  }

  [[nodiscard]] Outcome mark_folder(const Exercises& exercises) const {
    require_success(exercises.outcome());
    const AnswerFolder folder(folder_, own_files(exercises), operands_.endings);
    MarkingQuestions questions(exercises, folder.answers(),
                               [&](const Input& answer) { return folder.refusal_of(answer); });
    if (is_csv_) write_standard_output(csv_heading(exercises));

    JunitReport report;
    MarkSheet sheet(exercises.session());
    const Input* answer_in_report = nullptr;
    std::size_t full_marks = 0;
    ResultSink sink(command_->input, folder.answers());
    if (junit_file_ == "-") sink.discard_results(); // they would spoil the XML
    sink.revise_by([&](BatchEntry& entry) {
      if (!junit_file_.empty() && !entry.question.ends_input) {
        const Input* answer = entry.question.input;
        if (std::exchange(answer_in_report, answer) != answer) report.start_suite(answer->name);
        report.add(entry);
      }
      const std::optional<Marks> marks = sheet.take(entry.question, entry.response);
      if (marks && marks->are_full()) ++full_marks;
      if (marks && is_csv_) entry.response.results = csv_row_of(*marks);
    });
    const auto judge_one = [&](Reply& reply) {
      set_outcome(reply, judge_for_mark(reply.job(), exercises.standards()));
    };
    run_batch(exercises.session(), questions, judge_one, sink, command_->limits.threads);
    show_tally(
        sink.totals(), "assertion", "ok", "failed",
        join(full_marks, " of ", counted(folder.answers().size(), "file"), " with full marks"));
    if (!junit_file_.empty()) report.write(junit_file_);
    return sink.totals().outcome();
  }

  std::string folder_;
  bool is_csv_ = false;
};

} // namespace

std::unique_ptr<Subcommand> check_subcommand() { return std::make_unique<CheckSubcommand>(); }

} // namespace codb
