#include "answer/generation/generate.hpp"

#include "answer/generation/goal_generation.hpp"
#include "app/batch/inputs.hpp"
#include "app/batch/open_session.hpp"
#include "app/batch/pool.hpp"
#include "app/batch/worker.hpp"
#include "app/options/command.hpp"
#include "app/options/quantities.hpp"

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
    options.inputs("-e,--expr", "GOAL", "With --syntax: print random answers to GOAL",
                   input_.arguments);
    options.path("--syntax", "FILE", "Terms are in the syntax that FILE describes",
                 input_.syntax_file);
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
    style_.declare_form(options);
    input_.declare_base(options);
    style_.declare(options);
    limits_.declare(options);
  }

  Outcome run() override {
    if (!input_.arguments.empty()) return answer_goals();
    refuse_if(settings_.all && settings_.count && (settings_.typed || settings_.normalising),
              "--all with --typed or --normalising takes no --count");
    check_against_syntax(input_, style_);
    const auto session = open_session(input_, style_, limits_, {});
    const Generation generation(*session, settings_);
    NumberedQuestions questions(generation.count());
    ResultSink sink(input_, {});
    run_batch(
        *session, questions, [&](Reply& reply) { write_generated(reply, generation); }, sink,
        limits_.threads);
    return sink.outcome();
  }

private:
  [[nodiscard]] Outcome answer_goals() const {
    refuse_if(!std::ranges::all_of(input_.arguments, &InputArgument::is_text),
              "generate reads no terms; give a description by --syntax, and a goal by -e");
    refuse_if(input_.syntax_file.empty(),
              "a goal needs --syntax FILE, a description with 'judgement' and 'infer'");
    refuse_if(settings_.typed || settings_.normalising || !settings_.sort.empty(),
              "a goal cannot go with --sort, --typed or --normalising");
    check_against_syntax(input_, style_);
    const auto session = open_session(input_, style_, limits_, goal_generation_needs);
    const InferenceSystem system(*session);
    const std::vector<Input> inputs = all_inputs(input_.arguments);
    ResultSink sink(input_, {});
    Worker worker(*session, sink);
    ItemQuestions goals(*session, inputs);
    const std::function<void()> before_waiting = [] {};
    while (std::optional<Question> goal = goals.next(before_waiting)) {
      BatchEntry entry{*goal};
      std::optional<GoalGeneration> generation;
      worker.run(entry, [&](Reply& reply) { generation.emplace(reply.job(), system, settings_); });
      sink.take(entry);
      if (!generation) continue;
      NumberedQuestions questions(generation->questions());
      run_batch(
          *session, questions, [&](Reply& reply) { generation->write(reply); }, sink,
          limits_.threads);
    }
    sink.finish();
    return sink.outcome();
  }

  InputOptions input_;
  StyleOptions style_;
  LimitOptions limits_;
  GenerateSettings settings_;
};

} // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<GenerateCommand>(); }

} // namespace codb
