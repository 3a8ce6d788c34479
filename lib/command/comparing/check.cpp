#include "command/comparing/check.hpp"

namespace codb {

CommandHelp CheckCommand::help() const {
  return {"check", "[FILE...]", "Judge assertions: 'a == b', 'a != b' and chains 'a -> b ->> c'",
          R"(  codb check --prelude -e 'add 2 2 == 4; true != false'
  codb check -e '(\x. x x) (\y. y) -> (\y. y) (\y. y) -> \y. y')"};
}

void CheckCommand::set_up() {
  standards_ = std::make_unique<Standards>(open_for_comparing(needs_), equality());
}

void CheckCommand::run(std::span<const Input> inputs, Runner& runner) {
  ItemQuestions questions(*session(), inputs);
  compare_all(
      questions, [this](Reply& reply) { write(reply, check(reply.job(), standards())); }, runner);
  if (runner.totals().total() == 0) fail(runner, no_assertion_to_check);
}

} // namespace codb
