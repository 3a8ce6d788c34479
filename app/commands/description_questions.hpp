#pragma once

#include "answer/confluence/confluence.hpp"
#include "app/batch/pool.hpp"

namespace codb {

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
