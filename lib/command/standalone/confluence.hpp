#pragma once

#include "answer/confluence/confluence.hpp"
#include "command/command.hpp"

namespace codb {

/// Its inputs are descriptions. With none, it takes that of `input.syntax_file`.
class ConfluenceCommand final : public Command {
public:
  [[nodiscard]] CommandHelp help() const override;
  void declare(Options& options) override;
  void run(std::span<const Input> inputs, Runner& runner) override;

  [[nodiscard]] bool is_for_competition() const { return is_for_competition_; }

private:
  void set_up() override;
  void answer(Reply& reply) const;

  ConfluenceQuestion question_;
  bool is_for_competition_ = false;
};

} // namespace codb
