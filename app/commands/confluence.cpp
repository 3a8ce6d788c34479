#include "command/standalone/confluence.hpp"
#include "app/batch/batch_runner.hpp"
#include "app/batch/inputs.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/library_subcommand.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

class ConfluenceSubcommand final : public LibrarySubcommand<ConfluenceCommand> {
public:
  void declare(Flags& flags) override {
    operands_.declare(flags);
    flags.value("-p,--syntax", "FILE", "The same as FILE", [this](auto&, auto& text) {
      operands_.arguments.push_back({text, false});
    });
    command_->declare(flags);
    command_->limits.declare_threads(flags);
  }

  Outcome run() override {
    constexpr std::array<std::string_view, 4> endings{".syn", ".trs", ".hrs", ".ari"};
    const std::vector<Input> inputs = description_inputs(operands_.arguments, endings);
    prepare();
    BatchRunner runner(*command_, inputs);
    command_->run(inputs, runner);
    if (!command_->is_for_competition() && std::ranges::any_of(inputs, &Input::is_from_folder))
      show_summary(runner.totals());
    return runner.finish();
  }

private:
  static void show_summary(const Totals& totals) {
    const std::uint64_t faulty = totals.count(Outcome::bad_input);
    write_standard_error(
        join("codb: ", counted(totals.total(), "description"), ": ", totals.count(Outcome::success),
             " yes, ", totals.count(Outcome::different), " no, ", totals.count(Outcome::no_answer),
             " maybe", faulty > 0 ? join(", ", faulty, " with errors") : "", '\n'));
  }
};

} // namespace

std::unique_ptr<Subcommand> confluence_subcommand() {
  return std::make_unique<ConfluenceSubcommand>();
}

} // namespace codb
