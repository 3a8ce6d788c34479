#include "command/comparing/comparing.hpp"

namespace codb {

void ComparingCommand::declare(Options& options) {
  input.declare(options);
  input.declare_lines(options);
  declare_own(options);
  options.heading(Options::Heading::reduction);
  options.value("--up-to", "RELATION", "alpha, beta (default), eta or boehm",
                [this](auto& name, auto& text) {
                  up_to_ = static_cast<Equality>(choice_of(name, text, equality_names));
                });
  if (takes_steps()) reduction_.declare(options);
  else reduction_.declare(options, "auto (default), hereditary, lazy, normal or applicative");
  style.declare(options);
  limits.declare(options);
}

Session& ComparingCommand::open_for_comparing(const Needs& needs) {
  check_against_syntax(input, style, equality().steps());
  if (up_to_ == Equality::boehm) {
    refuse_if(!input.syntax_file.empty(),
              "--up-to boehm is for the lambda calculus, and cannot go with --syntax");
    refuse_if(reduction_.eta, "--up-to boehm cannot go with --eta");
    refuse_if(reduction_.strategy != Strategy::automatic && reduction_.strategy != Strategy::lazy,
              "--up-to boehm reduces lazily, so it cannot go with another strategy");
  }
  refuse_if(!reaches_normal_form(reduction_.strategy) && !takes_steps(),
            stops_short(reduction_.strategy));
  return open(needs);
}

void ComparingCommand::compare_all(QuestionSource& questions, const Answer& answer,
                                   Runner& runner) const {
  runner.answer_all(*session(), questions, answer);
  if (runner.totals().has_different_normal_forms()) warn_unless_confluent(*session());
}

} // namespace codb
