#include "app/commands/falsify/against.hpp"

#include "app/batch/batch_runner.hpp"
#include "app/batch/inputs.hpp"
#include "app/batch/terminal_client.hpp"
#include "app/commands/falsify/shell_normaliser.hpp"
#include "command/exit_status.hpp"
#include "command/open_session.hpp"

namespace codb {

void AgainstOptions::declare(Options& options, InputOptions& input) {
  options.heading(Options::Heading::normaliser);
  options.value("--against", "COMMAND",
                "Test this one: it reads terms and prints their normal forms",
                [this](auto& name, auto& text) {
                  refuse_if(text.empty(), name + ": expected a command, found nothing");
                  command = text;
                });
  input.declare_form(options);
  input.declare_base(options);
  input.declare_definitions(options);
  options.path("--sort", "SORT", "The sort of the terms; default: the last one declared", sort);
  reduction.declare_strategy(options);
}

void AgainstOptions::refuse_if_given(const InputOptions& input) const {
  refuse_if(!input.from_file.empty() || input.prelude || !input.load_files.empty() ||
                !sort.empty() || reduction.strategy != Strategy::automatic || reduction.eta,
            "--from, --load, --prelude, --sort, --strategy and --eta go with --against");
}

Outcome AgainstOptions::run(AgainstSettings settings, const Operands& operands, Command& falsify,
                            const std::string& junit_file) const {
  const InputOptions& input = falsify.input;
  StyleOptions& style = falsify.style;
  LimitOptions& limits = falsify.limits;
  refuse_if(input.from_packed_bits, "the form blc8 is not text; use --from blc");
  refuse_if(style.fold || style.values, "--against cannot go with --fold or --values");
  check_against_syntax(input, style, reduction);
  settings.terms.sort = sort;
  settings.reduction = reduction;
  settings.patience = std::exchange(limits.timeout, {}).value_or(settings.patience);
  style.keep_names = false;
  const auto session =
      open_session(terminal_client(input, limits), input, style, limits, against_needs);
  const std::vector<Input> inputs =
      operands.arguments.empty()
          ? std::vector<Input>()
          : all_inputs(operands.arguments, "", folder_endings(operands, input));

  Question question;
  question.item.location.source = "<normaliser>";
  Job job(*session);
  const Answer answer = [&](Reply& reply) {
    write(reply, tested(reply.job(), shell_normaliser(command), inputs, settings));
  };
  BatchRunner runner(falsify, {}, junit_file);
  runner.take(question, response_to(job, question, answer), {});
  return runner.finish();
}

} // namespace codb
