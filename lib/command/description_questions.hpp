#pragma once

#include "answer/confluence/confluence.hpp"
#include "command/exit_status.hpp"
#include "command/options/groups.hpp"

namespace codb {

/// The inputs, or for want of any the description of `--syntax`. Throws UsageError.
[[nodiscard]] inline std::vector<Input> descriptions_among(std::span<const Input> inputs,
                                                           const InputOptions& options) {
  if (!inputs.empty()) return {inputs.begin(), inputs.end()};
  refuse_if(options.syntax_file.empty(),
            "there is no description; give one as an input, or by --syntax");
  return {{Input::Kind::file, options.syntax_file}};
}

/// For a command whose inputs are whole descriptions: one question for each.
class DescriptionQuestions final : public QuestionSource {
public:
  explicit DescriptionQuestions(std::span<const Input> inputs) : inputs_(inputs) {}

  [[nodiscard]] std::optional<Question> next(const std::function<void()>&) override {
    if (inputs_.empty()) return std::nullopt;
    return question_of_description(std::exchange(inputs_, inputs_.subspan(1)).front());
  }

private:
  std::span<const Input> inputs_;
};

} // namespace codb
