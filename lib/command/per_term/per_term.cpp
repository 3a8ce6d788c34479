#include "command/per_term/per_term.hpp"

namespace codb {

void PerTermCommand::declare(Options& options) {
  input.declare(options);
  input.declare_lines(options);
  declare_own(options);
  style.declare(options);
  limits.declare(options, needs_.default_steps);
}

Session& PerTermCommand::open_for_terms(const ReductionSettings& reduction) {
  check_against_syntax(input, style, reduction);
  check_indices(style);
  refuse_if(style.to_packed_bits && style.json,
            "the form blc8 is not text, so it cannot go with --json; use --to blc");
  return open(needs_);
}

void PerTermCommand::run(std::span<const Input> inputs, Runner& runner) {
  refuse_if(inputs.empty(), "there is no input");
  ItemQuestions questions(*session(), inputs);
  runner.answer_all(*session(), questions, answer_);
}

} // namespace codb
