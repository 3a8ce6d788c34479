#include "answer/descriptions/typeset.hpp"
#include "answer/terms/transform.hpp"
#include "command/description_questions.hpp"
#include "command/per_term/per_term.hpp"

namespace codb {
namespace {

class ConvertCommand final : public PerTermCommand {
public:
  [[nodiscard]] CommandHelp help() const override {
    return {"convert", "[FILE...]", "Write each term in another form, with no reduction",
            R"(  codb convert --to codb -e '\x y z. x z (y z)'
  codb convert --from blc -e 0000110)"};
  }

  [[nodiscard]] bool is_of_description() const override { return is_of_description_; }

  void run(std::span<const Input> inputs, Runner& runner) override {
    if (!is_of_description_) return PerTermCommand::run(inputs, runner);
    refuse_if(!inputs.empty(), "--description reads no terms; give only --syntax FILE");
    const std::vector<Input> description{{Input::Kind::file, input.syntax_file}};
    DescriptionQuestions questions(description);
    runner.answer_all(*session(), questions, answer());
  }

private:
  Answer make_answer() override {
    if (is_of_description_) return typeset_description();
    open_for_terms();
    return [](Reply& reply) { write(reply, converted(reply.job())); };
  }

  void declare_own(Options& options) override {
    style.declare_form(options, StyleOptions::Packing::allowed);
    options.flag("--description", "With --to latex: the grammar and rules of --syntax",
                 is_of_description_);
  }

  Answer typeset_description() {
    refuse_if(input.syntax_file.empty(), "--description needs --syntax FILE");
    refuse_if(style.to != Form::latex, "--description needs --to latex");
    refuse_if(style.json, "--description cannot go with --json");
    needs_ = typeset_needs;
    const Description& description = *open_for_terms().description();
    return [&description](Reply& reply) { write_in_latex(reply, description); };
  }

  bool is_of_description_ = false;
};

} // namespace

std::unique_ptr<PerTermCommand> convert_command() { return std::make_unique<ConvertCommand>(); }

} // namespace codb
