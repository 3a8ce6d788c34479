#pragma once

#include "app/repl/prompt.hpp"

#include <variant>

// The prompt's commands, such as `:trace`. The help, completion and abbreviations all come from one
// table, in prompt_commands.cpp.
namespace codb {

struct PromptCommand {
  /// Answers each item of its operand, which may go on over several lines.
  struct AnswersItems {
    Needs needs;
    void (*answer)(Reply&, const PromptSettings&);
    bool is_for_lambda_terms = false;
  };
  /// Sets something to one of a few words.
  struct Chooses {
    std::span<const std::string_view> words;
    void (*choose)(PromptSettings&, std::size_t place);
    bool lists_words_if_wrong = false;
    /// Is tried first, for an operand that may be none of the words. False if it has not taken it.
    bool (*take_other)(Prompt&, const std::string& operand) = nullptr;
  };
  /// Takes `on` or `off`, and gives the setting to change.
  using Switches = bool& (*)(PromptSettings&);
  using Acts = void (*)(Prompt&, const std::string& operand);

  std::string_view name;
  std::string_view operand;
  std::string_view summary; ///< if empty, it shares the next command's line of the help
  std::variant<AnswersItems, Chooses, Switches, Acts> action;
  /// It leaves a shared abbreviation to the other command, as `:derive` leaves `:de` to `:defs`.
  bool yields_abbreviation = false;
};

/// What a line does that has no command.
[[nodiscard]] const PromptCommand::AnswersItems& default_prompt_action();

/// The command that `typed` names or abbreviates, or null.
[[nodiscard]] const PromptCommand* prompt_command_for(std::string_view typed);

/// The words that can complete `word`, which follows `before` on the line.
[[nodiscard]] std::vector<std::string> completions_at(const Prompt& prompt, std::string_view before,
                                                      std::string_view word);

} // namespace codb
