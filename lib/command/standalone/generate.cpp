#include "command/standalone/generate.hpp"

#include "answer/generation/generate.hpp"
#include "answer/generation/goal_generation.hpp"
#include "command/open_session.hpp"
#include "command/options/quantities.hpp"

namespace codb {
namespace {

class GenerateCommand final : public Command {
public:
  [[nodiscard]] CommandHelp help() const override {
    return {"generate", "", "Print random terms, or all the terms of a size",
            R"(  codb generate --count 5 --size 12 --normalising
  codb generate --all --size 4 --to index
  codb generate --count 5 --syntax samples/system-f.syn --sort ty)",
            true};
  }

  void declare(Options& options) override {
    options.heading(Options::Heading::input);
    options.path("--syntax", "FILE", "Terms are in the syntax that FILE describes",
                 input.syntax_file);
    options.path("--sort", "SORT", "Their sort; default: the last one declared", settings_.sort);
    options.heading(Options::Heading::generation);
    options.value("--count", "N", "How many; default 100",
                  [this](auto& name, auto& text) { settings_.count = read_count(name, text); });
    options.value("--size", "N", "The most nodes in each; default 30",
                  [this](auto& name, auto& text) { settings_.size = read_nodes(name, text); });
    options.value("--seed", "N", "Default 1",
                  [this](auto& name, auto& text) { settings_.seed = read_count(name, text); });
    options.flag("--all", "Every term of exactly that size, once each", settings_.all);
    options.flag("--normalising", "Only terms with a redex and a normal form",
                 settings_.normalising);
    options.flag("--typed", "Only lambda terms with a simple type", settings_.typed);
    style.declare_form(options);
    input.declare_base(options);
    style.declare(options);
    limits.declare(options);
  }

  void run(std::span<const Input> inputs, Runner& runner) override {
    if (!inputs.empty()) return answer_goals(inputs, runner);
    refuse_if(settings_.all && settings_.count && (settings_.typed || settings_.normalising),
              "--all with --typed or --normalising takes no --count");
    const auto for_terms = open_session(client(), input, style, limits, {});
    const Generation generation(*for_terms, settings_);
    NumberedQuestions questions(generation.count());
    runner.answer_all(*for_terms, questions,
                      [&](Reply& reply) { write_generated(reply, generation); });
  }

private:
  /// What its session needs depends on whether there are goals, so each run opens its own.
  void set_up() override {
    check_against_syntax(input, style);
    check_indices(style);
  }

  void answer_goals(std::span<const Input> inputs, Runner& runner) const {
    refuse_if(input.syntax_file.empty(),
              "a goal needs --syntax FILE, a description with 'judgement' and 'infer'");
    refuse_if(settings_.typed || settings_.normalising || !settings_.sort.empty(),
              "a goal cannot go with --sort, --typed or --normalising");
    const auto for_goals = open_session(client(), input, style, limits, goal_generation_needs);
    const InferenceSystem system(*for_goals);
    Job job(*for_goals);
    ItemQuestions goals(*for_goals, inputs);
    const std::function<void()> before_waiting = [] {};
    while (std::optional<Question> goal = goals.next(before_waiting)) {
      std::optional<GoalGeneration> generation;
      const Answer begin = [&](Reply& reply) {
        generation.emplace(reply.job(), system, settings_);
      };
      runner.take(*goal, response_to(job, *goal, begin), {});
      if (!generation) continue;
      NumberedQuestions questions(generation->questions());
      runner.answer_all(*for_goals, questions, [&](Reply& reply) { generation->write(reply); });
    }
  }

  GenerateSettings settings_;
};

} // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<GenerateCommand>(); }

} // namespace codb
