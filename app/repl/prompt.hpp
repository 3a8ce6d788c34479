#pragma once

#include "app/batch/worker.hpp"
#include "command/options/groups.hpp"
#include "compare/relation.hpp"

namespace codb {

/// What the prompt's commands can change.
struct PromptSettings {
  ReductionSettings reduction;
  Style style;
  bool stats = false;
  std::optional<Equality> up_to{}; ///< for `:unify`
};

/// The prompt's Advisor. It names a prompt command where there is one, and otherwise a flag.
[[nodiscard]] std::string_view advice_at_prompt(Advice advice);

/// What lasts from one line to the next: the settings, the definitions, and one job for every
/// question. It shows each result at once.
class Prompt {
public:
  Prompt(Session& session, const InputOptions& input, const ReductionSettings& reduction);

  [[nodiscard]] const Session& session() const { return session_; }
  [[nodiscard]] const InputOptions& input() const { return input_; }
  [[nodiscard]] const Definitions& definitions() const { return definitions_; }

  [[nodiscard]] const PromptSettings& settings() const { return settings_; }
  /// Throws UsageError, and changes nothing, if they do not suit the syntax.
  void change_to(const PromptSettings& settings);
  /// Reads and answers what follows as a command with these needs would.
  void prepare_for(const Needs& needs);

  /// Takes in the definitions of `text`, and answers each of its other items.
  void answer_text(std::string_view text, std::uint64_t first_line, const Answer& answer);
  /// Returns false if the question's item had a fault.
  bool answer_question(Question question, const Answer& answer);
  void load(const std::string& file);
  /// Writes later results in the notations of this file, unless it has a fault.
  void write_in_notations_of(const std::string& file);

  void quit() { is_over_ = true; }
  [[nodiscard]] bool is_over() const { return is_over_; }

private:
  Session& session_;
  const InputOptions& input_;
  PromptSettings settings_;
  Definitions definitions_;
  ResultSink sink_;
  Worker worker_;
  bool is_over_ = false;
};

} // namespace codb
