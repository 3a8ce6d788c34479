#include "app/commands/check/marking.hpp"
#include "app/commands/commands.hpp"

namespace codb {
namespace {

/// So that a class's endless answers take seconds, and not hours.
constexpr std::uint64_t marking_step_limit = 10'000'000;
constexpr double marking_timeout = 10;

class CheckCommand final : public ComparingCommand {
public:
  CheckCommand() {
    needs_.items = Needs::Items::assertions;
    limits_.timeout = not_given;
  }

  [[nodiscard]] CommandHelp help() const override {
    return {"check", "[FILE...]", "Judge assertions: 'a == b', 'a != b' and chains 'a -> b ->> c'",
            R"(  codb check --prelude -e 'add 2 2 == 4; true != false'
  codb check -e '(\x. x x) (\y. y) -> (\y. y) (\y. y) -> \y. y')"};
  }

private:
  static constexpr double not_given = -1;

  void declare_own(Options& options) override {
    options.path("--each", "FOLDER",
                 "Mark each file as an answer, by default within 1e7 steps and 10 s",
                 marking_.folder);
    options.flag("--csv", "With --each: a row for each file, a column for each assertion",
                 marking_.csv);
  }
  void check_operands() const override {
    refuse_if(marking_.csv && marking_.folder.empty(),
              "--csv prints marks, so it needs --each FOLDER");
    refuse_if(marking_.csv && junit_file_ == "-",
              "--csv cannot go with --junit -; give the report a file");
  }
  void settle_defaults() override {
    marking_.junit_file = junit_file_;
    marking_.tests = input_.arguments;
    marking_.threads = limits_.threads;
    if (!marking_.folder.empty()) needs_.default_steps = marking_step_limit;
    if (limits_.timeout < 0) limits_.timeout = marking_.folder.empty() ? 0 : marking_timeout;
  }
  [[nodiscard]] bool takes_steps() const override { return true; }

  [[nodiscard]] Outcome compare_all(const Session& session,
                                    const Reduction& reduction) const override {
    const Standards standards{up_to_, reduction, reduction_.strategy};
    if (!marking_.folder.empty()) return mark_folder(session, standards, marking_);
    const std::vector<Input> inputs = all_inputs(input_.arguments);
    ResultSink sink = sink_for(inputs);
    ItemQuestions entries(session, inputs);
    const auto answer = [&](Reply& reply) { answer_check(reply, standards); };
    const Outcome outcome =
        run_comparisons(session, entries, answer, sink,
                        "there is no assertion to check; write 'a == b' or 'a != b'");
    if (sink.total() > 0) show_tally(sink, "assertion", "ok", "failed");
    return outcome;
  }

  MarkingOptions marking_;
};

} // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

} // namespace codb
