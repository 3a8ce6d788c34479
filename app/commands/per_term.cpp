#include "app/commands/per_term.hpp"

#include "app/batch/batch_runner.hpp"
#include "app/batch/inputs.hpp"
#include "app/output/files/report_file.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

#include <unistd.h>

namespace codb {

void PerTermSubcommand::declare(Flags& flags) {
  operands_.declare_with_endings(flags);
  command_->declare(flags);
  flags.heading(Options::Heading::output);
  flags.path("--out-dir", "DIR", "Write one file for each input", out_dir_);
  if (report_ == Report::junit) declare_report_file(flags, junit_file_);
  command_->limits.declare_threads(flags);
}

Outcome PerTermSubcommand::run() {
  return with_report_file(junit_file_, operands_, command_->input,
                          [this] { return answer_each_term(); });
}

Outcome PerTermSubcommand::answer_each_term() {
  refuse_if(junit_file_ == "-" && !out_dir_.empty(),
            "--junit - prints only the report, so it cannot go with --out-dir");
  refuse_if(command_->is_of_description() && !out_dir_.empty(),
            "--description cannot go with --out-dir");
  command_->style.colour = out_dir_.empty() && wants_colour(STDOUT_FILENO);
  prepare();
  const InputOptions& input = command_->input;
  const std::vector<Input> inputs =
      command_->is_of_description() && operands_.arguments.empty()
          ? std::vector<Input>()
          : all_inputs(operands_.arguments, out_dir_, folder_endings(operands_, input));
  const auto ending = [this](const std::filesystem::path& file) { return ending_for(file); };
  BatchRunner runner(*command_, inputs, junit_file_,
                     plan_output_files(input, inputs, out_dir_, ending));
  runner.sink().compose_by(as_one_file_);
  command_->run(inputs, runner);
  if (!out_dir_.empty() || std::ranges::any_of(inputs, &Input::is_from_folder))
    show_summary(runner.sink(), inputs.size());
  return runner.finish();
}

/// Forms that read back as text keep the input's ending, so the folder can be an input again.
std::string PerTermSubcommand::ending_for(const std::filesystem::path& file) const {
  const InputOptions& input = command_->input;
  const StyleOptions& style = command_->style;
  if (style.json) return ".jsonl";
  if (!command_->ending().empty()) return std::string(command_->ending());
  if (style.to == Form::latex) return ".tex";
  if (style.to_packed_bits) return ".blc8";
  if (style.to == Form::blc || !is_readable(style.to)) return join('.', name_of(style.to));
  const bool is_from_foreign = input.from && is_foreign(*input.from);
  if (is_foreign(style.to)) {
    const bool keeps_form = is_from_foreign && input.from_file == style.to_file;
    return keeps_form ? file.extension().string() : ending_of_form(style.to, style.to_file);
  }
  const std::string ending = ending_of(file);
  const bool names_a_form =
      ending == ".blc" || ending == ".blc8" || ending == ".json" || ending == ".jsonl";
  if (!names_a_form && !is_from_foreign) return file.extension().string();
  return input.syntax_file.empty() ? ".lam" : ".terms";
}

void PerTermSubcommand::show_summary(const ResultSink& sink, std::size_t files) const {
  const Totals& totals = sink.totals();
  const bool are_terms = command_->session()->settings().needs.items == Needs::Items::terms;
  std::string summary =
      join("codb: ", counted(files, "file"), ", ",
           counted(totals.total(), are_terms ? "term" : "problem"), ": ",
           totals.count(Outcome::success), " done, ", totals.count(Outcome::bad_input),
           " with errors, ", totals.count(Outcome::no_answer), " without an answer");
  if (const auto noes = totals.count(Outcome::different); noes > 0)
    summary += join(", ", noes, " with the answer no");
  if (!out_dir_.empty()) summary += join("; ", counted(sink.files_written(), "file"), " written");
  write_standard_error(summary + '\n');
}

} // namespace codb
