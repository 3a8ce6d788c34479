#include "app/batch/inputs.hpp"
#include "app/batch/terminal_client.hpp"
#include "app/commands/commands.hpp"
#include "app/output/terminal.hpp"
#include "app/repl/interrupt.hpp"
#include "app/repl/prompt_commands.hpp"
#include "app/repl/typed_lines.hpp"
#include "base/text.hpp"
#include "command/open_session.hpp"

#include <unistd.h>

namespace codb {
namespace {

/// Whether it is what another tool's prompt calls `:load`.
bool loads_elsewhere(std::string_view command) {
  constexpr std::array words{":import", ":include", ":require", ":use", ":open", ":add", ":source"};
  return std::ranges::count(words, command) > 0;
}

/// Reads each line, and has its command act on the prompt.
class Repl {
public:
  explicit Repl(Prompt& prompt) : prompt_(prompt), lines_(prompt) {}

  void run(const Operands& operands) {
    load_inputs(operands);
    if (is_terminal(STDIN_FILENO))
      write_standard_output("codb " CODB_VERSION ". Type a term, or :help.\n");
    Cancellation& cancellation = prompt_.session().cancellation();
    cancel_on_ctrl_c(cancellation);
    while (!prompt_.is_over()) {
      cancellation.withdraw();
      const std::optional<std::string> line = lines_.next();
      if (!line) return;
      try {
        perform(trimmed(*line));
      } catch (const Failure& failure) {
        show_error(prompt_.session().worded(failure.message()));
      } catch (const UsageError& error) {
        show_error(error.what());
      }
      prompt_.prepare_for({});
    }
  }

private:
  void load_inputs(const Operands& operands) {
    if (operands.arguments.empty()) return; // standard input is the prompt's own
    for (const Input& input :
         all_inputs(operands.arguments, "",
                    {.given = operands.endings, .takes_usual = operands.endings.empty()})) {
      if (input.kind == Input::Kind::text) answer(input.text, 0, default_prompt_action());
      else prompt_.load(input.name);
    }
  }

  void perform(std::string_view line) {
    if (!line.starts_with(':')) return act("", default_prompt_action(), std::string(line));
    const std::string_view typed = first_word_of(line);
    const PromptCommand* const command = prompt_command_for(typed);
    refuse_if(command == nullptr,
              join("there is no command ", quote(typed),
                   loads_elsewhere(typed) ? "; to read a file, write :load FILE" : "; try :help"));
    const std::string operand(trimmed(line.substr(typed.size())));
    std::visit([&](const auto& action) { act(command->name, action, operand); }, command->action);
  }

  void act(std::string_view name, const PromptCommand::AnswersItems& action,
           const std::string& start) {
    const bool is_lambda = prompt_.session().syntax().is_lambda();
    refuse_if(action.is_for_lambda_terms && !is_lambda, join(name, " is for lambda terms"));
    refuse_if(action.needs.has_goals && is_lambda,
              "a goal needs 'codb repl --syntax FILE', a description with 'judgement' and 'infer'");
    prompt_.prepare_for(action.needs);
    const std::uint64_t first_line = lines_.number();
    if (const auto text = lines_.finish_item(start)) answer(*text, first_line, action);
  }

  void act(std::string_view name, const PromptCommand::Chooses& action, const std::string& word) {
    if (action.take_other != nullptr && action.take_other(prompt_, word)) return;
    if (!action.lists_words_if_wrong && std::ranges::count(action.words, word) == 0)
      refuse_operand(name, word);
    PromptSettings settings = prompt_.settings();
    action.choose(settings, choice_of(std::string(name), word, action.words));
    prompt_.change_to(settings);
  }

  void act(std::string_view name, PromptCommand::Switches setting_in, const std::string& word) {
    if (word != "on" && word != "off" && !word.empty()) refuse_operand(name, word);
    PromptSettings settings = prompt_.settings();
    setting_in(settings) = word != "off";
    prompt_.change_to(settings);
  }

  void act(std::string_view, PromptCommand::Acts action, const std::string& operand) {
    action(prompt_, operand);
  }

  void answer(std::string_view text, std::uint64_t first_line,
              const PromptCommand::AnswersItems& action) {
    prompt_.answer_text(text, first_line,
                        [&](Reply& reply) { action.answer(reply, prompt_.settings()); });
  }

  [[noreturn]] static void refuse_operand(std::string_view name, const std::string& word) {
    throw UsageError(join(name, " does not take ", quote(word), "; try :help"));
  }

  Prompt& prompt_;
  TypedLines lines_;
};

class ReplSubcommand final : public Subcommand {
public:
  ReplSubcommand() { style_.keep_names = true; }

  [[nodiscard]] CommandHelp help() const override {
    return {"repl", "[FILE...]", "Start an interactive prompt, with the files' definitions",
            R"(  codb repl --prelude --fold)"};
  }

  void declare(Flags& flags) override {
    operands_.declare_with_endings(flags);
    input_.declare(flags);
    reduction_.declare(flags);
    style_.declare_form(flags);
    style_.declare(flags);
    limits_.declare(flags);
    limits_.declare_threads(flags);
  }

  Outcome run() override {
    check_against_syntax(input_, style_, reduction_);
    style_.colour = wants_colour(STDOUT_FILENO);
    const auto session = open_session(terminal_client(input_, limits_, advice_at_prompt), input_,
                                      style_, limits_, {.keeps_names = true});
    Prompt prompt(*session, input_, reduction_);
    Repl(prompt).run(operands_);
    return Outcome::success;
  }

private:
  Operands operands_;
  InputOptions input_;
  ReductionOptions reduction_;
  StyleOptions style_;
  LimitOptions limits_;
};

} // namespace

std::unique_ptr<Subcommand> repl_subcommand() { return std::make_unique<ReplSubcommand>(); }

} // namespace codb
