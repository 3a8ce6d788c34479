#include "answer/pictures/picture.hpp"
#include "app/commands/per_term.hpp"
#include "app/options/quantities.hpp"
#include "app/output/files/picture_file.hpp"
#include "app/output/graphviz.hpp"
#include "app/output/terminal.hpp"

namespace codb {
namespace {

class DrawCommand final : public PerTermCommand {
public:
  DrawCommand() : PerTermCommand(draw_needs) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"draw", "[FILE...]", "Draw the co-de-Bruijn graph, the syntax tree or all reductions",
            R"(  codb draw -e '\x y z. x z (y z)' > s.svg
  codb draw --tree --to dot -e '\x y. x'
  codb draw --steps -e '(\x. x x) ((\y. y) z)' > steps.svg)"};
  }

  Outcome run() override {
    refuse_if(draws_tree_ && draws_steps_, "--tree cannot go with --steps");
    refuse_if(reduction_.eta && !draws_steps_, "--eta needs --steps");
    refuse_if(most_terms_ && !draws_steps_, "--max-terms needs --steps");
    refuse_if(is_sheet_ && style_.json, "--sheet cannot go with --json");
    DrawSettings settings{.reduction = reduction_};
    if (draws_tree_) settings.subject = DrawSettings::Subject::tree;
    if (draws_steps_) settings.subject = DrawSettings::Subject::steps;
    if (most_terms_) settings.max_terms = *most_terms_;
    if (format_ == "svg") settings.lay_out = lay_out_as_svg;
    adapt_to_subject(style_, settings.subject);
    if (!style_.json && (is_sheet_ || goes_to_picture_file()))
      as_one_file_ = format_ == "dot" ? as_dot_file : as_svg_sheet;
    check_against_syntax(input_, style_, reduction_);
    return answer_each_term([&](Reply& reply) { write(reply, picture_of(reply.job(), settings)); });
  }

private:
  void declare_own(Options& options) override {
    options.heading(Options::Heading::output);
    options.flag("--tree", "Draw the plain syntax tree", draws_tree_);
    options.flag("--steps", "Draw the graph of all reductions", draws_steps_);
    options.flag("--eta", "With --steps: eta steps too", reduction_.eta);
    options.value("--max-terms", "N",
                  join("With --steps: where to cut the graph; default ", DrawSettings().max_terms),
                  [this](auto& name, auto& text) { most_terms_ = read_count(name, text); });
    static constexpr std::array<std::string_view, 2> formats{"svg", "dot"};
    options.choice("--to", "FORM", alternatives(formats, "svg"), formats,
                   [this](std::size_t at) { format_ = formats.at(at); });
    options.flag("--sheet", "Write all pictures as one document, as in a .svg file", is_sheet_);
  }

  [[nodiscard]] std::string ending_for(const std::filesystem::path&) const override {
    return '.' + std::string(format_);
  }

  /// Whether the results go to a file such as `a.svg`, which must be one document. Anywhere else, a
  /// script may expect a whole picture on each line.
  [[nodiscard]] bool goes_to_picture_file() const {
    const std::string ending = ending_of(file_of_standard_output());
    return !out_dir_.empty() || ending == ending_for({}) || (format_ == "dot" && ending == ".gv");
  }

  std::string_view format_ = "svg";
  bool draws_tree_ = false;
  bool draws_steps_ = false;
  bool is_sheet_ = false;
  std::optional<std::uint64_t> most_terms_;
  ReductionOptions reduction_;
};

} // namespace

std::unique_ptr<Command> draw_command() { return std::make_unique<DrawCommand>(); }

} // namespace codb
