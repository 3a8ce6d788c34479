#include "answer/confluence/confluence.hpp"

#include "app/batch/inputs.hpp"
#include "app/batch/open_session.hpp"
#include "app/batch/pool.hpp"
#include "app/commands/description_questions.hpp"
#include "app/options/command.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

class ConfluenceCommand final : public Command {
public:
  [[nodiscard]] CommandHelp help() const override {
    return {
        "confluence", "[FILE...]", "Say whether each description's rules are confluent",
        R"(  codb confluence --pairs -e 'sort t = a | or(t, t) rule l: or(a, x) ~> a rule r: or(x, a) ~> a')",
        true};
  }

  void declare(Options& options) override {
    options.heading(Options::Heading::input);
    options.inputs("-e,--expr", "TEXT", "Read TEXT as if it were a file; repeatable",
                   input_.arguments);
    options.value("-p,--syntax", "FILE", "The same as FILE", [this](auto&, auto& text) {
      input_.arguments.push_back({text, false});
    });
    options.heading(Options::Heading::reduction);
    options.flag("--terminating", "Take it as given that every reduction ends",
                 question_.is_terminating);
    options.heading(Options::Heading::output);
    options.flag("--pairs", "List the critical pairs, and whether they join",
                 question_.lists_pairs);
    options.flag("--coco", "Answer YES, NO or MAYBE for one system, with status 0",
                 is_for_competition_);
    options.flag("--json", "Write one JSON object for each result", style_.json);
    limits_.declare(options);
  }

  Outcome run() override {
    constexpr std::array<std::string_view, 4> endings{".syn", ".trs", ".hrs", ".ari"};
    const std::vector<Input> inputs = description_inputs(input_.arguments, endings);
    refuse_if(is_for_competition_ && style_.json, "--coco cannot go with --json");
    refuse_if(is_for_competition_ && inputs.size() > 1, "--coco answers for one system at a time");
    const auto session = open_session(input_, style_, limits_, {});
    ResultSink sink(input_, inputs);
    DescriptionQuestions questions(inputs);
    run_batch(
        *session, questions, [this](Reply& reply) { answer(reply); }, sink, limits_.threads);
    if (!is_for_competition_ && std::ranges::any_of(inputs, &Input::is_from_folder)) {
      const std::uint64_t faulty = sink.count(Outcome::bad_input);
      write_standard_error(
          join("codb: ", counted(sink.total(), "description"), ": ", sink.count(Outcome::success),
               " yes, ", sink.count(Outcome::different), " no, ", sink.count(Outcome::no_answer),
               " maybe", faulty > 0 ? join(", ", faulty, " with errors") : "", '\n'));
    }
    return sink.outcome();
  }

private:
  void answer(Reply& reply) const {
    if (is_for_competition_) write_for_competition(reply, question_);
    else write(reply, confluence_of(reply.job(), question_));
  }

  InputOptions input_;
  StyleOptions style_;
  LimitOptions limits_;
  ConfluenceQuestion question_;
  bool is_for_competition_ = false;
};

} // namespace

std::unique_ptr<Command> confluence_command() { return std::make_unique<ConfluenceCommand>(); }

} // namespace codb
