#include "app/options/command.hpp"
#include "answer/falsify/report.hpp"
#include "app/batch/inputs.hpp"
#include "app/batch/open_session.hpp"
#include "app/batch/worker.hpp"
#include "app/commands/falsify/against.hpp"
#include "app/commands/falsify/batches.hpp"
#include "app/options/quantities.hpp"
#include "app/output/files/report_file.hpp"
#include "app/output/junit.hpp"
#include "app/output/terminal.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

class FalsifyCommand final : public Command {
public:
  [[nodiscard]] CommandHelp help() const override {
    return {"falsify", "[FILE...]", "Refute a description's properties, or test your normaliser",
            R"(  codb falsify -e 'sort t = z | s(t)   property ordered: m + n >= m if n >= 0'
  codb falsify --count 500 samples/judgements/system-f.syn
  codb falsify --count 500 --to blc --against 'codb --from blc')",
            true};
  }

  void declare(Options& options) override {
    options.heading(Options::Heading::input);
    options.inputs("-e,--expr", "TEXT", "Read TEXT as if it were a file; repeatable",
                   input_.arguments);
    options.path("--syntax", "FILE", "The same as FILE; with --against, the terms' language",
                 input_.syntax_file);
    options.path("--property", "NAME", "Try only this one", property_);
    options.heading(Options::Heading::generation);
    options.value("--count", "N", "How many cases for each property; default 10000",
                  [this](auto& name, auto& text) { count_ = read_count(name, text); });
    options.value("--time", "SECONDS", "Go on for so long with each, in place of a count",
                  [this](auto& name, auto& text) {
                    settings_.seconds = read_seconds(name, text);
                    refuse_if(settings_.seconds <= 0, name + ": expected more than 0 seconds");
                  });
    options.value("--size", "N", "The most nodes in each term of a case; default 30",
                  [this](auto& name, auto& text) { settings_.size = read_nodes(name, text); });
    options.value("--seed", "N", "Default 1",
                  [this](auto& name, auto& text) { settings_.seed = read_count(name, text); });
    against_.declare(options, input_);
    style_.declare_form(options);
    options.flag("--proof", "Show why the premises hold, and where the conclusion fails",
                 settings_.shows_proof);
    style_.declare(options);
    options.path("--junit", "FILE", "Also write a JUnit XML report; - for only that", junit_file_);
    limits_.declare(options, falsify_needs.default_steps);
  }

  Outcome run() override {
    refuse_if(count_ && settings_.seconds > 0, "--time goes in place of --count, not with it");
    if (!against_.command.empty()) return test_normaliser();
    against_.refuse_if_given(input_);
    settings_.count = count_.value_or(settings_.count);
    refuse_if(!serves_any_syntax(style_.to),
              join("the form ", name_of(style_.to), " is for the lambda calculus"));
    if (!input_.syntax_file.empty())
      input_.arguments.push_back({std::exchange(input_.syntax_file, {}), false});
    return with_report_file(junit_file_, input_, [this] { return try_descriptions(); });
  }

private:
  [[nodiscard]] Outcome test_normaliser() const {
    refuse_if(!property_.empty() || settings_.shows_proof,
              "--against cannot go with --property or --proof");
    AgainstSettings settings{.seconds = settings_.seconds};
    settings.terms.count = count_;
    settings.terms.size = settings_.size;
    settings.terms.seed = settings_.seed;
    return with_report_file(junit_file_, input_, [&] {
      return against_.run(settings, input_, style_, limits_, junit_file_);
    });
  }

  [[nodiscard]] Outcome try_descriptions() {
    constexpr std::array<std::string_view, 1> endings{".syn"};
    const std::vector<Input> inputs = description_inputs(input_.arguments, endings);
    ResultSink sink(input_, {});
    if (junit_file_ == "-") sink.discard_results(); // they would spoil the XML
    for (const Input& input : inputs) try_description(input, sink, inputs.size() > 1);
    sink.finish();
    if (sink.total() == 0 && faults_ == Outcome::success) {
      const std::string message = property_.empty()
                                      ? "there is no property to try; state one as in 'property "
                                        "NAME: CONCLUSION if PREMISES'"
                                      : join("there is no property called ", quote(property_));
      show_error(message);
      report_.add_error(message);
      faults_ = Outcome::bad_input;
    }
    if (!junit_file_.empty()) report_.write(junit_file_);
    return std::max(faults_, sink.outcome());
  }

  void try_description(const Input& input, ResultSink& sink, bool warns_of_none) {
    const std::unique_ptr<Session> session = open(input);
    if (!session) return;
    if (session->description()->properties.empty()) {
      if (!warns_of_none || input.is_from_folder) return;
      return show(Diagnostic::warning(Code::nothing_to_answer, Location::of_input(input.name),
                                      "this description states no property"));
    }
    const InferenceSystem system(*session);
    Job job(*session);
    Worker worker(*session, sink);
    for (const std::size_t property : properties_called(*session, property_)) {
      const PropertyTest test(*session, system, property, settings_);
      const Tally tally = tally_in_parallel(test, limits_.threads);
      const PropertyResult result = result_of(job, test, tally);
      Question question = question_of(test, input);
      BatchEntry entry{question};
      worker.run(entry, [&](Reply& reply) { write(reply, result); });
      report_.add(entry, test.name());
      sink.take(entry);
      sink.flush();
    }
  }

  /// Null if the description has faults, which have then been shown.
  [[nodiscard]] std::unique_ptr<Session> open(const Input& description) {
    try {
      return open_session(description, style_, limits_, falsify_needs);
    } catch (const UsageError& error) {
      if (*error.what() != '\0') throw;
      report_.add_error(join(description.name, " could not be read; see the run's messages"));
      faults_ = std::max(faults_, error.outcome());
      return nullptr;
    }
  }

  InputOptions input_;
  StyleOptions style_;
  LimitOptions limits_;
  FalsifySettings settings_;
  AgainstOptions against_;
  std::optional<std::uint64_t> count_;
  std::string property_;
  std::string junit_file_;

  JunitReport report_;
  Outcome faults_ = Outcome::success; ///< of whole descriptions
};

} // namespace

std::unique_ptr<Command> falsify_command() { return std::make_unique<FalsifyCommand>(); }

} // namespace codb
