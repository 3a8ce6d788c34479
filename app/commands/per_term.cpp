#include "app/commands/per_term.hpp"

#include "app/batch/inputs.hpp"
#include "app/batch/open_session.hpp"
#include "app/batch/pool.hpp"
#include "app/output/junit.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

#include <unistd.h>

namespace codb {
namespace {

/// Fails every term but the first that goes to one file or stream. In packed bits, what follows a
/// term would be read as its input.
class OneTermForEachOutput final : public QuestionSource {
public:
  OneTermForEachOutput(QuestionSource& questions, bool has_file_for_each_input)
      : questions_(questions), has_file_for_each_input_(has_file_for_each_input) {}

  [[nodiscard]] std::optional<Question> next(const std::function<void()>& before_waiting) override {
    std::optional<Question> question = questions_.next(before_waiting);
    if (!question) return question;
    ParsedItem& item = question->item;
    if (question->counts() && std::exchange(has_term_, true) && item.status == Status::ok) {
      item.fail(item.location,
                {Code::bad_input, "the form blc8 holds one term, and this is another; use --to "
                                  "blc, or --out-dir with one term in each file"});
    }
    if (question->ends_input && has_file_for_each_input_) has_term_ = false;
    return question;
  }

private:
  QuestionSource& questions_;
  bool has_file_for_each_input_;
  bool has_term_ = false;
};

} // namespace

void PerTermCommand::declare(Options& options) {
  input_.declare(options);
  input_.declare_lines(options);
  declare_own(options);
  style_.declare(options);
  options.path("--out-dir", "DIR", "Write one file for each input", out_dir_);
  limits_.declare(options, needs_.default_steps);
}

/// Forms that read back as text keep the input's ending, so the folder can be an input again.
std::string PerTermCommand::ending_for(const std::filesystem::path& input) const {
  if (style_.to == Form::latex) return ".tex";
  if (style_.to_packed_bits) return ".blc8";
  if (style_.to == Form::blc || !is_readable(style_.to)) return join('.', name_of(style_.to));
  const bool is_from_foreign = input_.from && is_foreign(*input_.from);
  if (is_foreign(style_.to)) {
    const bool keeps_form = is_from_foreign && input_.from_file == style_.to_file;
    return keeps_form ? input.extension().string() : ending_of_form(style_.to, style_.to_file);
  }
  const std::string ending = ending_of(input);
  const bool names_a_form =
      ending == ".blc" || ending == ".blc8" || ending == ".json" || ending == ".jsonl";
  if (!names_a_form && !is_from_foreign) return input.extension().string();
  return input_.syntax_file.empty() ? ".lam" : ".terms";
}

std::unique_ptr<Session> PerTermCommand::open() const {
  refuse_if(style_.indices && traits_of(style_.to).family != FormFamily::derived,
            "--indices goes with --to sexp, haskell or tree; for codb's own form, use --to index");
  StyleOptions style = style_;
  style.colour = out_dir_.empty() && wants_colour(STDOUT_FILENO);
  return open_session(input_, style, limits_, needs_);
}

Outcome PerTermCommand::answer_each_term(const Session& session, const Answer& answer) const {
  refuse_if(style_.to_packed_bits && style_.json,
            "the form blc8 is not text, so it cannot go with --json; use --to blc");
  const std::vector<Input> inputs = all_inputs(input_.arguments, out_dir_, folder_endings(input_));
  const auto ending = [this](const std::filesystem::path& input) {
    return style_.json ? ".jsonl" : ending_for(input);
  };
  ResultSink sink(input_, inputs, plan_output_files(input_, inputs, out_dir_, ending));
  sink.compose_by(as_one_file_);
  JunitReport report;
  if (!junit_file_.empty()) sink.observe_by([&](const BatchEntry& entry) { report.add(entry); });
  if (junit_file_ == "-") sink.discard_results(); // they would spoil the XML
  ItemQuestions entries(session, inputs);
  OneTermForEachOutput packable(entries, !out_dir_.empty());
  run_batch(session, style_.to_packed_bits ? static_cast<QuestionSource&>(packable) : entries,
            answer, sink, limits_.threads);
  if (!out_dir_.empty() || std::ranges::any_of(inputs, &Input::is_from_folder)) {
    std::string summary =
        join("codb: ", counted(inputs.size(), "file"), ", ",
             counted(sink.total(), needs_.items == Needs::Items::terms ? "term" : "problem"), ": ",
             sink.count(Outcome::success), " done, ", sink.count(Outcome::bad_input),
             " with errors, ", sink.count(Outcome::no_answer), " without an answer");
    if (const auto noes = sink.count(Outcome::different); noes > 0) {
      summary += join(", ", noes, " with the answer no");
    }
    if (!out_dir_.empty()) summary += join("; ", counted(sink.files_written(), "file"), " written");
    write_standard_error(summary + '\n');
  }
  if (!junit_file_.empty()) report.write(junit_file_);
  return sink.outcome();
}

Outcome PerTermCommand::answer_each_term(const Answer& answer) const {
  check_against_syntax(input_, style_);
  return answer_each_term(*open(), answer);
}

} // namespace codb
