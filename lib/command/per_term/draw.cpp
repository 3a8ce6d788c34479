#include "answer/pictures/picture.hpp"
#include "base/text.hpp"
#include "command/options/quantities.hpp"
#include "command/per_term/per_term.hpp"

namespace codb {
namespace {

class DrawCommand final : public PerTermCommand {
public:
  explicit DrawCommand(DrawSettings::LayOut lay_out)
      : PerTermCommand(draw_needs), lay_out_(std::move(lay_out)) {}

  [[nodiscard]] CommandHelp help() const override {
    return {"draw", "[FILE...]", "Draw the co-de-Bruijn graph, the syntax tree or all reductions",
            R"(  codb draw -e '\x y z. x z (y z)' > s.svg
  codb draw --tree --to dot -e '\x y. x'
  codb draw --steps -e '(\x. x x) ((\y. y) z)' > steps.svg)"};
  }

private:
  Answer make_answer() override {
    refuse_if(draws_tree_ && draws_steps_, "--tree cannot go with --steps");
    refuse_if(reduction_.eta && !draws_steps_, "--eta needs --steps");
    refuse_if(most_terms_ && !draws_steps_, "--max-terms needs --steps");
    refuse_if(is_svg_ && !lay_out_,
              "svg needs Graphviz, which only the command runs; use --to dot");
    DrawSettings settings{.reduction = reduction_};
    if (draws_tree_) settings.subject = DrawSettings::Subject::tree;
    if (draws_steps_) settings.subject = DrawSettings::Subject::steps;
    if (most_terms_) settings.max_terms = *most_terms_;
    if (is_svg_) settings.lay_out = lay_out_;
    adapt_to_subject(style, settings.subject);
    open_for_terms(reduction_);
    return [settings](Reply& reply) { write(reply, picture_of(reply.job(), settings)); };
  }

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
                   [this](std::size_t at) { is_svg_ = formats.at(at) == "svg"; });
  }

  [[nodiscard]] std::string_view ending() const override { return is_svg_ ? ".svg" : ".dot"; }

  DrawSettings::LayOut lay_out_;
  bool is_svg_ = static_cast<bool>(lay_out_);
  bool draws_tree_ = false;
  bool draws_steps_ = false;
  std::optional<std::uint64_t> most_terms_;
  ReductionOptions reduction_;
};

} // namespace

std::unique_ptr<PerTermCommand> draw_command(DrawSettings::LayOut lay_out) {
  return std::make_unique<DrawCommand>(std::move(lay_out));
}

} // namespace codb
