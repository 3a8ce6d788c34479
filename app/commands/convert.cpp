#include "answer/descriptions/typeset.hpp"
#include "answer/terms/transform.hpp"
#include "app/commands/description_questions.hpp"
#include "app/commands/per_term.hpp"

namespace codb {
namespace {

class ConvertCommand final : public PerTermCommand {
public:
  [[nodiscard]] CommandHelp help() const override {
    return {"convert", "[FILE...]", "Write each term in another form, with no reduction",
            R"(  codb convert --to codb -e '\x y z. x z (y z)'
  codb convert --from blc -e 0000110)"};
  }

  Outcome run() override {
    if (is_of_description_) return typeset_description();
    return answer_each_term([](Reply& reply) { write(reply, converted(reply.job())); });
  }

private:
  void declare_own(Options& options) override {
    style_.declare_form(options, StyleOptions::Packing::allowed);
    options.flag("--description", "With --to latex: the grammar and rules of --syntax",
                 is_of_description_);
  }

  Outcome typeset_description() {
    refuse_if(input_.syntax_file.empty(), "--description needs --syntax FILE");
    refuse_if(style_.to != Form::latex, "--description needs --to latex");
    refuse_if(style_.json, "--description cannot go with --json");
    refuse_if(!out_dir_.empty(), "--description cannot go with --out-dir");
    refuse_if(!input_.arguments.empty(), "--description reads no terms; give only --syntax FILE");
    check_against_syntax(input_, style_);
    needs_ = typeset_needs;
    const auto session = open();
    const std::vector<Input> inputs{{Input::Kind::file, input_.syntax_file}};
    ResultSink sink(input_, inputs);
    DescriptionQuestions questions(inputs);
    run_batch(
        *session, questions, [&](Reply& reply) { write_in_latex(reply, *session->description()); },
        sink, 1);
    return sink.outcome();
  }

  bool is_of_description_ = false;
};

} // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<ConvertCommand>(); }

} // namespace codb
