#include "app/batch/open_session.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/comparison.hpp"
#include "app/commands/diff/file_pairs.hpp"

namespace codb {
namespace {

class DiffCommand final : public ComparingCommand {
public:
  [[nodiscard]] CommandHelp help() const override {
    return {"diff", "A B", "Compare the terms of two files or folders, in order",
            R"(  codb diff -e '(\x. x) y' -e y
  codb diff --up-to eta -e '\x. f x' -e f
  codb diff --definitions -e 'two = \f x. f (f x)' -e 'two = 2')"};
  }

private:
  void declare_own(Options& options) override {
    const auto forms =
        names_of_forms([](Form form) { return is_readable(form) || form == Form::hash; });
    options.value("--stored-as", "FORM",
                  "The form of B alone: " + alternatives(forms) + "; or FILE.syn",
                  [this, forms](auto& name, auto& text) {
                    settings_.stored_form = form_for(name, text, forms);
                    stored_file_ = text;
                  });
    options.flag("--definitions", "Also compare definitions, paired by name",
                 settings_.definitions);
    options.flag("--align", "Pair equal terms first, as diff(1) pairs lines", settings_.align);
    options.flag("--golden", "Normalise only A, and take B as it is written", is_golden_);
  }

  /// Any strategy's results can be stored, and compared as they are written.
  [[nodiscard]] bool takes_steps() const override { return is_golden_; }

  void check_operands() const override {
    refuse_if(input_.arguments.size() != 2, "diff needs exactly two inputs, A and B");
    refuse_if(is_golden_ && up_to_ == Equality::boehm,
              "--golden compares normal forms, so it cannot go with --up-to boehm");
    refuse_if(settings_.stored_form == Form::blc && !input_.syntax_file.empty(),
              "the form blc is for the lambda calculus only");
  }

  void prepare(Session& session) const override {
    if (settings_.stored_form != Form::notation) return;
    require_success(
        session.set_notations({Input::Kind::file, stored_file_}, NotationsFor::stored_results));
  }

  /// Results may have been stored with the inputs' endings, or with their own form's.
  [[nodiscard]] FolderEndings endings_of_results() const {
    FolderEndings endings = folder_endings(input_);
    endings.takes_usual = true;
    if (const std::optional<Form> form = settings_.stored_form) {
      endings.of_form = is_foreign(*form) ? ending_of_form(*form, stored_file_) : "";
    }
    return endings;
  }

  [[nodiscard]] Outcome compare_all(const Session& session,
                                    const EqualitySettings& equality) const override {
    const std::vector<InputPair> files =
        file_pairs(input_.arguments, {folder_endings(input_), endings_of_results()});
    std::vector<Input> inputs;
    for (const auto& [left, right] : files) {
      if (left) inputs.push_back(*left);
      if (right) inputs.push_back(*right);
    }
    ResultSink sink = sink_for(inputs);
    const DiffRelation relation(session, equality, is_golden_);
    DiffSettings settings = settings_;
    settings.operands = {input_.arguments[0].value, input_.arguments[1].value};
    DiffQuestions questions(session, settings, relation, files);
    const auto answer = [&](Reply& reply) { write(reply, diff(reply.job(), relation)); };
    const Outcome outcome = run_comparisons(session, questions, answer, sink);
    if (is_folder(input_.arguments.front()) || (outcome != Outcome::success && sink.total() > 1)) {
      const bool may_be_shifted = questions.counts_differed() && !settings_.align;
      show_tally(sink, "pair", "equal", "different",
                 may_be_shifted ? "the counts of terms differ, so try --align" : "");
    }
    return outcome;
  }

  DiffSettings settings_;
  std::string stored_file_; ///< if the stored form is `notation`
  bool is_golden_ = false;
};

} // namespace

std::unique_ptr<Command> diff_command() { return std::make_unique<DiffCommand>(); }

} // namespace codb
