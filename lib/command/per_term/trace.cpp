#include "answer/terms/trace.hpp"
#include "answer/terms/next_steps.hpp"
#include "base/text.hpp"
#include "command/per_term/per_term.hpp"

namespace codb {
namespace {

class TraceCommand final : public PerTermCommand {
public:
  TraceCommand() : PerTermCommand(trace_needs) { style.keep_names = true; }

  [[nodiscard]] CommandHelp help() const override {
    return {"trace", "[FILE...]", "Show each step, with the redex marked and the rule named",
            R"(  codb trace -e '(\f x. f (f x)) (\y. y) z'
  codb trace --strategy value --to index -e '(\x. x x) ((\y. y) z)')"};
  }

private:
  Answer make_answer() override {
    if (lists_next_) return list_next_steps();
    const Strategy strategy = reduction_.strategy;
    refuse_if(strategy == Strategy::lazy || strategy == Strategy::hereditary,
              join("the strategy ", name_of(strategy),
                   " takes no single steps to trace; "
                   "expected normal, applicative, head, name or value"));
    refuse_if(style.arrows && style.to != Form::latex, "--arrows needs --to latex");
    refuse_if(style.arrows && style.json, "--arrows cannot go with --json");
    limits.threads = 1; // its lines go out as they come, which leaves other threads nothing to do
    Session& session = open_for_terms(reduction_);
    const Reduction reduction = session.stepwise_reduction(reduction_);
    session.settings().style.arrows = traces_with_arrows(session);
    return [reduction](Reply& reply) { write_trace(reply, reduction); };
  }

  void declare_own(Options& options) override {
    reduction_.declare(options, "normal (default), applicative, head, name or value");
    style.declare_form(options);
    options.flag("--arrows", "With --to latex: one align* with arrows", style.arrows);
    options.flag("--next", "List every step that each term can take, and go no further",
                 lists_next_);
  }

  Answer list_next_steps() {
    refuse_if(reduction_.strategy != Strategy::automatic && reduction_.strategy != Strategy::normal,
              "--next lists the steps at every redex, so it cannot go with --strategy");
    refuse_if(style.arrows, "--arrows cannot go with --next");
    refuse_if(!shows_redexes(style.to),
              join("--next marks redexes, which the form ", name_of(style.to), " cannot show"));
    const Reduction reduction = open_for_terms(reduction_).stepwise_reduction(reduction_);
    return [reduction](Reply& reply) { write(reply, next_steps(reply.job(), reduction)); };
  }

  ReductionOptions reduction_;
  bool lists_next_ = false;
};

} // namespace

std::unique_ptr<PerTermCommand> trace_command() { return std::make_unique<TraceCommand>(); }

} // namespace codb
