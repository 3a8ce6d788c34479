#include "app/commands/falsify/against.hpp"

#include "app/batch/inputs.hpp"
#include "app/batch/open_session.hpp"
#include "app/batch/worker.hpp"
#include "app/commands/falsify/shell_normaliser.hpp"
#include "app/output/exit_status.hpp"
#include "app/output/junit.hpp"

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

Outcome AgainstOptions::run(AgainstSettings settings, const InputOptions& input, StyleOptions style,
                            LimitOptions limits, const std::string& junit_file) const {
  refuse_if(input.from_packed_bits, "the form blc8 is not text; use --from blc");
  refuse_if(style.fold || style.values, "--against cannot go with --fold or --values");
  check_against_syntax(input, style, reduction);
  settings.terms.sort = sort;
  settings.reduction = reduction;
  settings.patience = std::exchange(limits.timeout, {}).value_or(settings.patience);
  style.keep_names = false;
  const auto session = open_session(input, style, limits, against_needs);
  const std::vector<Input> inputs = input.arguments.empty()
                                        ? std::vector<Input>()
                                        : all_inputs(input.arguments, "", folder_endings(input));

  ResultSink sink(input, {});
  if (junit_file == "-") sink.discard_results(); // they would spoil the XML
  Question question;
  question.item.location.source = "<normaliser>";
  BatchEntry entry{question};
  Worker(*session, sink).run(entry, [&](Reply& reply) {
    write(reply, tested(reply.job(), shell_normaliser(command), inputs, settings));
  });
  JunitReport report;
  report.add(entry);
  sink.take(entry);
  sink.finish();
  if (!junit_file.empty()) report.write(junit_file);
  return sink.outcome();
}

} // namespace codb
