#include "command/standalone/generate.hpp"
#include "app/batch/batch_runner.hpp"
#include "app/batch/inputs.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/library_subcommand.hpp"

namespace codb {
namespace {

class GenerateSubcommand final : public LibrarySubcommand<Command> {
public:
  GenerateSubcommand() : LibrarySubcommand(generate_command()) {}

  void declare(Flags& flags) override {
    flags.heading(Options::Heading::input);
    flags.inputs("-e,--expr", "GOAL", "With --syntax: print random answers to GOAL",
                 operands_.arguments);
    command_->declare(flags);
    command_->limits.declare_threads(flags);
  }

  Outcome run() override {
    const std::vector<InputArgument>& goals = operands_.arguments;
    refuse_if(!std::ranges::all_of(goals, &InputArgument::is_text),
              "generate reads no terms; give a description by --syntax, and a goal by -e");
    prepare();
    BatchRunner runner(*command_, {});
    command_->run(goals.empty() ? std::vector<Input>() : all_inputs(goals), runner);
    return runner.finish();
  }
};

} // namespace

std::unique_ptr<Subcommand> generate_subcommand() { return std::make_unique<GenerateSubcommand>(); }

} // namespace codb
