#include "command/standalone/execute.hpp"
#include "app/batch/batch_runner.hpp"
#include "app/batch/inputs.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/library_subcommand.hpp"

namespace codb {
namespace {

class ExecuteSubcommand final : public LibrarySubcommand<Command> {
public:
  ExecuteSubcommand() : LibrarySubcommand(execute_command()) {}

  void declare(Flags& flags) override {
    operands_.declare(flags);
    command_->declare(flags);
  }

  Outcome run() override {
    refuse_if(operands_.arguments.size() != 1 || is_folder(operands_.arguments.front()),
              "execute needs one program, as a file or after -e; its input is standard input");
    prepare();
    BatchRunner runner(*command_, {});
    command_->run(all_inputs(operands_.arguments), runner);
    return runner.finish();
  }
};

} // namespace

std::unique_ptr<Subcommand> execute_subcommand() { return std::make_unique<ExecuteSubcommand>(); }

} // namespace codb
