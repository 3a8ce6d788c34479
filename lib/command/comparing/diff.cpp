#include "command/comparing/diff.hpp"

namespace codb {

CommandHelp DiffCommand::help() const {
  return {"diff", "A B", "Compare the terms of two files or folders, in order",
          R"(  codb diff -e '(\x. x) y' -e y
  codb diff --up-to eta -e '\x. f x' -e f
  codb diff --definitions -e 'two = \f x. f (f x)' -e 'two = 2')"};
}

void DiffCommand::declare_own(Options& options) {
  const auto forms =
      names_of_forms([](Form form) { return is_readable(form) || form == Form::hash; });
  options.value("--stored-as", "FORM",
                "The form of B alone: " + alternatives(forms) + "; or FILE.syn",
                [this, forms](auto& name, auto& text) {
                  settings_.stored_form = form_for(name, text, forms);
                  stored_file_ = text;
                });
  options.flag("--definitions", "Also compare definitions, paired by name", settings_.definitions);
  options.flag("--align", "Pair equal terms first, as diff(1) pairs lines", settings_.align);
  options.flag("--golden", "Normalise only A, and take B as it is written", is_golden_);
}

void DiffCommand::set_up() {
  refuse_if(is_golden_ && equality().up_to == Equality::boehm,
            "--golden compares normal forms, so it cannot go with --up-to boehm");
  refuse_if(settings_.stored_form == Form::blc && !input.syntax_file.empty(),
            "the form blc is for the lambda calculus only");
  Session& session = open_for_comparing({});
  if (settings_.stored_form == Form::notation) {
    require_success(
        session.set_notations({Input::Kind::file, stored_file_}, NotationsFor::stored_results));
  }
  relation_ = std::make_unique<DiffRelation>(session, equality(), is_golden_);
}

void DiffCommand::run(std::span<const Input> inputs, Runner& runner) {
  refuse_if(inputs.size() != 2, diff_needs_two_inputs);
  const InputPair pair{inputs[0], inputs[1]};
  compare({&pair, 1}, {inputs[0].name, inputs[1].name}, runner);
}

bool DiffCommand::compare(std::span<const InputPair> pairs, std::array<std::string, 2> operands,
                          Runner& runner) const {
  DiffSettings settings = settings_;
  settings.operands = std::move(operands);
  DiffQuestions questions(*session(), settings, *relation_, pairs);
  compare_all(
      questions, [this](Reply& reply) { write(reply, diff(reply.job(), *relation_)); }, runner);
  return questions.counts_differed() && !settings.align;
}

std::optional<std::string> DiffCommand::ending_of_stored_form() const {
  const std::optional<Form> form = settings_.stored_form;
  if (!form) return std::nullopt;
  return is_foreign(*form) ? ending_of_form(*form, stored_file_) : "";
}

} // namespace codb
