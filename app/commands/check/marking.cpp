#include "app/commands/check/marking.hpp"

#include "app/batch/pool.hpp"
#include "app/batch/worker.hpp"
#include "app/commands/check/answer_folder.hpp"
#include "app/commands/check/chain.hpp"
#include "app/commands/check/submission.hpp"
#include "app/output/csv.hpp"
#include "app/output/junit.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

class AnswerEntries final : public QuestionSource {
public:
  AnswerEntries(const Session& session, const Exercises& exercises, const AnswerFolder& folder)
      : session_(session), exercises_(exercises), folder_(folder), answers_(folder.answers()) {}

  std::optional<Question> next(const std::function<void()>& /*before_waiting*/) override {
    if (given_ == entries_.size()) {
      if (answers_.empty()) return std::nullopt;
      const Input& answer = answers_.front();
      const std::optional<std::string> refusal = folder_.refusal_of(answer);
      entries_ = refusal ? entries_refusing(session_, exercises_, answer, *refusal)
                         : entries_for(session_, exercises_, answer);
      answers_ = answers_.subspan(1);
      given_ = 0;
    }
    return std::move(entries_[given_++]);
  }

private:
  const Session& session_;
  const Exercises& exercises_;
  const AnswerFolder& folder_;
  std::span<const Input> answers_;
  std::vector<Question> entries_;
  std::size_t given_ = 0;
};

void judge_for_marks(Reply& reply, const Standards& standards) {
  const Question& question = reply.job().question();
  Judgement judgement = is_reduction_exercise(question.item)
                            ? judge_reduction_exercise(reply, standards)
                            : judge_assertion(reply, question.item, standards);
  if (judgement.holds && question.counterpart) {
    judgement = judge_assertion(reply, *question.counterpart, standards);
    judgement.reason = "it holds only as the answer redefines names; otherwise " + judgement.reason;
  }
  if (judgement.holds) return;
  reply.response().outcome = Outcome::different;
  reply.response().reason = std::move(judgement.reason);
}

/// `knot f == f (knot f)` and `K yes no == yes` look alike, but an empty answer fails only the
/// first.
bool asks_for_something(const Session& session, const Exercises& exercises,
                        const Standards& standards) {
  if (exercises.surely_asks()) return true;
  const Input empty_answer{Input::Kind::text, "", "", {}};
  Worker worker(session, {[](BatchEntry&, std::string_view) {}, {}});
  std::vector<Question> questions = entries_for(session, exercises, empty_answer);
  for (std::size_t at = 0; at < exercises.size(); ++at) {
    if (!exercises.is_open(at)) continue;
    BatchEntry entry{std::move(questions[at])};
    worker.run(entry, [&](Reply& reply) { judge_for_marks(reply, standards); });
    if (entry.response.outcome != Outcome::success) return true;
  }
  return false;
}

std::vector<std::filesystem::path> own_files(const Session& session, const Exercises& exercises,
                                             const std::string& junit_file) {
  std::vector<std::filesystem::path> files{junit_file, session.description_name()};
  for (const Input& tests : exercises.inputs()) files.emplace_back(tests.name);
  for (const auto& [identity, path] : exercises.libraries()) files.push_back(path);
  return files;
}

std::string csv_heading(const Exercises& exercises) {
  std::vector<std::string> cells{"file"};
  for (std::size_t at = 0; at < exercises.size(); ++at) cells.push_back(exercises.title_of(at));
  return csv_row(cells);
}

/// Gathers the verdicts on one answer after another, and puts its line in place of theirs.
class MarkSheet {
public:
  MarkSheet(const Session& session, JunitReport* report, bool is_csv)
      : session_(session), report_(report), is_csv_(is_csv) {}

  void take(BatchEntry& entry) {
    entry.response.results.clear();
    if (entry.question.ends_input) return end_answer(entry);
    if (!session_.limits().stats) entry.response.diagnostics.clear();
    // Unlike a failed equation, this does not show in the test: the fault is at a line of the
    // answer.
    if (is_reduction_exercise(entry.question.item) &&
        entry.response.outcome == Outcome::different) {
      entry.response.remarks += printable(join(entry.question.input->name, ": FAILED ",
                                               entry.question.item.location.file_and_line(), ": ",
                                               entry.response.reason)) +
                                '\n';
    }
    if (report_ != nullptr && marks_.empty()) report_->start_suite(entry.question.input->name);
    if (report_ != nullptr) report_->add(entry);
    const Chain* chain = entry.question.item.chain.get();
    marks_.push_back({entry.question.item.location, chain != nullptr ? chain->name : "",
                      entry.response.outcome, entry.response.reason});
    // A fault in an answer is no fault of the run.
    entry.response.outcome = std::min(entry.response.outcome, Outcome::different);
  }

  [[nodiscard]] std::size_t full_marks() const { return full_marks_; }

private:
  struct Mark {
    Location assertion;
    std::string name;
    Outcome outcome;
    std::string reason;
  };

  void end_answer(BatchEntry& entry) {
    const auto earned =
        static_cast<std::size_t>(std::ranges::count(marks_, Outcome::success, &Mark::outcome));
    const std::string text = join(earned, " of ", marks_.size(), " ok");
    full_marks_ += earned == marks_.size() ? 1U : 0U;
    const std::string& file = entry.question.input->name;
    if (is_csv_) entry.response.results = row_of(file);
    else if (session_.style().json) entry.response.results = record_of(file, text, earned) + '\n';
    else entry.response.results = join(printable(file), ": ", text, '\n');
    marks_.clear();
  }

  [[nodiscard]] std::string row_of(const std::string& file) const {
    std::vector<std::string> cells{file};
    for (const Mark& mark : marks_)
      cells.emplace_back(mark.outcome == Outcome::success ? "1" : "0");
    return csv_row(cells);
  }

  [[nodiscard]] std::string record_of(const std::string& file, const std::string& text,
                                      std::size_t earned) const {
    Output out;
    JsonObject record(out);
    record.add_number("version", json_version);
    record.add_string("source", file);
    record.add_number("line", 0);
    record.add_string("status", name_of(Status::ok));
    record.add_string("form", "marks");
    record.add_string("text", text);
    record.add_boolean("holds", earned == marks_.size());
    record.add_number("ok", earned);
    record.add_number("total", marks_.size());
    write_json_array(record.field("assertions"), marks_, [&](const Mark& mark) {
      constexpr std::array verdicts{"ok", "undecided", "failed", "error"};
      JsonObject one(out);
      one.add_string("source", mark.assertion.source);
      one.add_number("line", mark.assertion.line);
      if (!mark.name.empty()) one.add_string("name", mark.name);
      one.add_string("verdict", verdicts.at(static_cast<std::size_t>(mark.outcome)));
      if (mark.outcome != Outcome::success) one.add_string("message", mark.reason);
      one.close();
    });
    record.close();
    return std::string(out.view());
  }

  const Session& session_;
  JunitReport* report_;
  bool is_csv_;
  std::vector<Mark> marks_;
  std::size_t full_marks_ = 0;
};

} // namespace

Outcome mark_folder(const Session& session, const Standards& standards,
                    const MarkingOptions& options) {
  const std::string& junit_file = options.junit_file;
  refuse_if(options.csv && session.style().json, "--csv cannot go with --json");
  const Exercises exercises(session, all_inputs(options.tests));
  refuse_if(exercises.has_reductions() && !takes_single_steps(standards.strategy),
            takes_no_steps(standards.strategy));
  const AnswerFolder folder(options.folder, own_files(session, exercises, junit_file));
  const std::span<const Input> answers = folder.answers();
  refuse_if(!asks_for_something(session, exercises, standards),
            "no assertion asks for anything from an answer, so all would get the same marks; use a "
            "name that the tests, --load and --prelude leave undefined, as in 'double 3 == 6', or "
            "set a reduction with 'START ->> ?'");
  if (options.csv) write_standard_output(csv_heading(exercises));
  JunitReport report;
  MarkSheet sheet(session, junit_file.empty() ? nullptr : &report, options.csv);
  ResultSink sink(session.settings().read, answers);
  if (junit_file == "-") sink.discard_results();
  sink.revise_by([&](BatchEntry& entry) { sheet.take(entry); });
  AnswerEntries entries(session, exercises, folder);
  run_batch(
      session, entries, [&](Reply& reply) { judge_for_marks(reply, standards); }, sink,
      options.threads);
  show_tally(sink, "assertion", "ok", "failed",
             join(sheet.full_marks(), " of ", counted(answers.size(), "file"), " with full marks"));
  if (!junit_file.empty()) report.write(junit_file);
  return sink.outcome();
}

} // namespace codb
