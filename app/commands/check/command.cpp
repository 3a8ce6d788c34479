#include "answer/marking/marking.hpp"
#include "app/batch/open_session.hpp"
#include "app/batch/pool.hpp"
#include "app/commands/check/answer_folder.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/comparison.hpp"
#include "app/output/csv.hpp"
#include "app/output/junit.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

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

class CheckCommand final : public ComparingCommand {
public:
  [[nodiscard]] CommandHelp help() const override {
    return {"check", "[FILE...]", "Judge assertions: 'a == b', 'a != b' and chains 'a -> b ->> c'",
            R"(  codb check --prelude -e 'add 2 2 == 4; true != false'
  codb check -e '(\x. x x) (\y. y) -> (\y. y) (\y. y) -> \y. y')"};
  }

private:
  void declare_own(Options& options) override {
    options.path("--each", "FOLDER",
                 "Mark each file as an answer, by default within 1e7 steps and 10 s", folder_);
    options.flag("--csv", "With --each: a row for each file, a column for each assertion", is_csv_);
  }
  void check_operands() const override {
    refuse_if(is_csv_ && folder_.empty(), "--csv prints marks, so it needs --each FOLDER");
    refuse_if(is_csv_ && junit_file_ == "-",
              "--csv cannot go with --junit -; give the report a file");
  }
  [[nodiscard]] bool takes_steps() const override { return true; }
  [[nodiscard]] Needs needs() const override {
    return folder_.empty() ? check_needs : marking_needs;
  }

  [[nodiscard]] Outcome compare_all(const Session& session,
                                    const EqualitySettings& equality) const override {
    refuse_if(is_csv_ && session.style().json, "--csv cannot go with --json");
    const Standards standards(session, equality);
    const std::vector<Input> inputs = all_inputs(input_.arguments, "", folder_endings(input_));
    if (!folder_.empty()) return mark_folder(Exercises(session, inputs, standards));
    ResultSink sink = sink_for(inputs);
    ItemQuestions questions(session, inputs);
    const auto answer = [&](Reply& reply) { write(reply, check(reply.job(), standards)); };
    const Outcome outcome =
        run_comparisons(session, questions, answer, sink, no_assertion_to_check);
    if (sink.total() > 0) show_tally(sink, "assertion", "ok", "failed");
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
    const AnswerFolder folder(folder_, own_files(exercises), input_.endings);
    MarkingQuestions questions(exercises, folder.answers(),
                               [&](const Input& answer) { return folder.refusal_of(answer); });
    if (is_csv_) write_standard_output(csv_heading(exercises));

    JunitReport report;
    MarkSheet sheet(exercises.session());
    const Input* answer_in_report = nullptr;
    std::size_t full_marks = 0;
    ResultSink sink = sink_for(folder.answers());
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
    run_batch(exercises.session(), questions, judge_one, sink, limits_.threads);
    show_tally(
        sink, "assertion", "ok", "failed",
        join(full_marks, " of ", counted(folder.answers().size(), "file"), " with full marks"));
    if (!junit_file_.empty()) report.write(junit_file_);
    return sink.outcome();
  }

  std::string folder_;
  bool is_csv_ = false;
};

} // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

} // namespace codb
