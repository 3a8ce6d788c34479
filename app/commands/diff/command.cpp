#include "app/batch/batch_runner.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/comparison.hpp"
#include "app/commands/diff/file_pairs.hpp"
#include "command/comparing/diff.hpp"

namespace codb {
namespace {

class DiffSubcommand final : public ComparingSubcommand<DiffCommand> {
  [[nodiscard]] Outcome compare_all() override {
    const std::vector<InputArgument>& sides = operands_.arguments;
    refuse_if(sides.size() != 2, diff_needs_two_inputs);
    prepare();
    const std::vector<InputPair> files =
        file_pairs(sides, {folder_endings(operands_, command_->input), endings_of_results()});
    std::vector<Input> inputs;
    for (const auto& [left, right] : files) {
      if (left) inputs.push_back(*left);
      if (right) inputs.push_back(*right);
    }
    BatchRunner runner(*command_, inputs, junit_file_);
    const bool may_be_shifted = command_->compare(files, {sides[0].value, sides[1].value}, runner);
    const Outcome outcome = runner.finish();
    if (is_folder(sides.front()) || (outcome != Outcome::success && runner.totals().total() > 1)) {
      show_tally(runner.totals(), "pair", "equal", "different",
                 may_be_shifted ? "the counts of terms differ, so try --align" : "");
    }
    return outcome;
  }

  /// Results may have been stored with the inputs' endings, or with their own form's.
  [[nodiscard]] FolderEndings endings_of_results() const {
    FolderEndings endings = folder_endings(operands_, command_->input);
    endings.takes_usual = true;
    endings.of_form = command_->ending_of_stored_form().value_or(endings.of_form);
    return endings;
  }
};

} // namespace

std::unique_ptr<Subcommand> diff_subcommand() { return std::make_unique<DiffSubcommand>(); }

} // namespace codb
