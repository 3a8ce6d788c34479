#include "answer/term_writer.hpp"
#include "app/commands/commands.hpp"
#include "app/commands/per_term.hpp"
#include "app/options/quantities.hpp"
#include "app/output/files/picture_file.hpp"
#include "app/output/graphviz.hpp"
#include "app/output/terminal.hpp"
#include "term/graph.hpp"
#include "write/pictures/dot.hpp"
#include "write/pictures/steps.hpp"
#include "write/pictures/tree.hpp"

namespace codb {
namespace {

class DrawCommand final : public PerTermCommand {
public:
  DrawCommand() : PerTermCommand({.folds_as_written = true}) {}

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
    if ((draws_tree_ || draws_steps_) && !style_.is_naming_given) style_.keep_names = true;
    if (!style_.json && (is_sheet_ || goes_to_picture_file()))
      as_one_file_ = format_ == "dot" ? as_dot_file : as_svg_sheet;
    check_against_syntax(input_, style_, reduction_);
    return answer_each_term([this](Reply& reply) { answer(reply); });
  }

private:
  static constexpr std::uint64_t default_terms = 50;

  void declare_own(Options& options) override {
    options.heading(Options::Heading::output);
    options.flag("--tree", "Draw the plain syntax tree", draws_tree_);
    options.flag("--steps", "Draw the graph of all reductions", draws_steps_);
    options.flag("--eta", "With --steps: eta steps too", reduction_.eta);
    options.value("--max-terms", "N",
                  join("With --steps: where to cut the graph; default ", default_terms),
                  [this](auto& name, auto& text) { most_terms_ = read_count(name, text); });
    options.value("--to", "FORM", "svg (default) or dot", [this](auto& name, auto& text) {
      constexpr std::array<std::string_view, 2> formats{"svg", "dot"};
      format_ = formats.at(choice_of(name, text, formats));
    });
    options.flag("--sheet", "Write all pictures as one document, as in a .svg file", is_sheet_);
  }

  [[nodiscard]] std::string ending_for(const std::filesystem::path&) const override {
    return '.' + std::string(format_);
  }

  /// Anywhere else, a script may be waiting for a whole picture on each line.
  [[nodiscard]] bool goes_to_picture_file() const {
    const std::string ending = ending_of(file_of_standard_output());
    return !out_dir_.empty() || ending == ending_for({}) || (format_ == "dot" && ending == ".gv");
  }

  void answer(Reply& reply) const {
    Output dot;
    if (draws_steps_) draw_steps(dot, reply);
    else if (draws_tree_) draw_tree(dot, reply);
    else draw_graph(dot, reply);
    const std::string picture =
        format_ == "dot" ? std::string(dot.view()) : lay_out_as_svg(dot.view());
    if (limits_.max_output != 0 && picture.size() > limits_.max_output) {
      throw OutputTooLarge(limits_.max_output);
    }
    if (style_.json) {
      JsonObject record = reply.start_record();
      record.add_string("form", format_);
      record.add_string("text", picture);
      record.close();
    } else {
      reply.out().put(picture);
    }
    reply.end_line();
  }

  void draw_graph(Output& dot, Reply& reply) const {
    Term term = reply.job().term();
    if (!style_.keep_names) term.node = HintEraser(reply.job().store()).erase(term.node);
    write_dot(dot, {reply.job().store(), reply.job().syntax(), reply.job().item().scope, term});
  }

  void draw_tree(Output& dot, Reply& reply) const {
    TermWriter(reply.job()).depict(reply.job().term(), [&](const Subject& subject) {
      write_tree(dot, subject, style_.keep_names);
    });
  }

  void draw_steps(Output& dot, Reply& reply) const {
    const Reduction reduction = reply.job().session().stepwise_reduction(reduction_);
    Budget steps{{.steps = reduction.max_steps}};
    const ReductionGraph graph =
        reduction_graph_of(reply.job().store(), reply.job().term(), reduction,
                           most_terms_.value_or(default_terms), steps);
    reply.job().stats().note =
        join(counted(graph.vertices.size(), "term"), ", ", counted(steps.steps(), "step"));
    TermWriter writer(reply.job());
    WriteOptions options = reply.job().session().write_options();
    options.unicode = true;
    const auto excerpt = [&](Term term, std::size_t characters) {
      std::string text;
      writer.depict(
          term, [&](const Subject& subject) { text = excerpt_of(subject, options, characters); });
      return text;
    };
    write_steps(dot, graph, excerpt, reduction.rules || reduction.eta,
                reply.job().session().client().advisor);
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
