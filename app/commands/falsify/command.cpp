#include "app/batch/batch_runner.hpp"
#include "app/batch/inputs.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/falsify/against.hpp"
#include "app/commands/library_subcommand.hpp"
#include "app/output/files/report_file.hpp"
#include "command/standalone/falsify.hpp"

namespace codb {
namespace {

class FalsifySubcommand final : public LibrarySubcommand<FalsifyCommand> {
public:
  void declare(Flags& flags) override {
    operands_.declare(flags);
    command_->declare(flags);
    against_.declare(flags, command_->input);
    declare_report_file(flags, junit_file_);
    command_->limits.declare_threads(flags);
  }

  Outcome run() override {
    InputOptions& input = command_->input;
    if (!against_.command.empty()) {
      const AgainstSettings settings = command_->settings_for_normaliser();
      return with_report_file(junit_file_, operands_, input, [&] {
        return against_.run(settings, operands_, *command_, junit_file_);
      });
    }
    against_.refuse_if_given(input);
    if (!input.syntax_file.empty())
      operands_.arguments.push_back({std::exchange(input.syntax_file, {}), false});
    return with_report_file(junit_file_, operands_, input, [this] { return try_descriptions(); });
  }

private:
  [[nodiscard]] Outcome try_descriptions() {
    prepare();
    constexpr std::array<std::string_view, 1> endings{".syn"};
    BatchRunner runner(*command_, {}, junit_file_);
    command_->run(description_inputs(operands_.arguments, endings), runner);
    return runner.finish();
  }

  AgainstOptions against_;
  std::string junit_file_;
};

} // namespace

std::unique_ptr<Subcommand> falsify_subcommand() { return std::make_unique<FalsifySubcommand>(); }

} // namespace codb
