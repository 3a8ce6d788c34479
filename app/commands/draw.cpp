#include "app/commands/commands.hpp"
#include "app/commands/per_term.hpp"
#include "app/output/files/picture_file.hpp"
#include "app/output/graphviz.hpp"
#include "app/output/terminal.hpp"

namespace codb {
namespace {

class DrawSubcommand final : public PerTermSubcommand {
public:
  DrawSubcommand() : PerTermSubcommand(draw_command(lay_out_as_svg)) {}

  void declare(Flags& flags) override {
    PerTermSubcommand::declare(flags);
    flags.heading(Options::Heading::output);
    flags.flag("--sheet", "Write all pictures as one document, as in a .svg file", is_sheet_);
  }

  Outcome run() override {
    refuse_if(is_sheet_ && command_->style.json, "--sheet cannot go with --json");
    if (!command_->style.json && (is_sheet_ || goes_to_picture_file()))
      as_one_file_ = is_dot() ? as_dot_file : as_svg_sheet;
    return PerTermSubcommand::run();
  }

private:
  [[nodiscard]] bool is_dot() const { return command_->ending() == ".dot"; }

  /// Whether the results go to a file such as `a.svg`, which must be one document. Anywhere else, a
  /// script may expect a whole picture on each line.
  [[nodiscard]] bool goes_to_picture_file() const {
    const std::string ending = ending_of(file_of_standard_output());
    return !out_dir_.empty() || ending == command_->ending() || (is_dot() && ending == ".gv");
  }

  bool is_sheet_ = false;
};

} // namespace

std::unique_ptr<Subcommand> draw_subcommand() { return std::make_unique<DrawSubcommand>(); }

} // namespace codb
