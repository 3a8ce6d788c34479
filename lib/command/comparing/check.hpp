#pragma once

#include "answer/check/check.hpp"
#include "command/comparing/comparing.hpp"

namespace codb {

class CheckCommand final : public ComparingCommand {
public:
  [[nodiscard]] CommandHelp help() const override;
  void run(std::span<const Input> inputs, Runner& runner) override;

  // For a client that marks a folder of answers in place of `run`.
  /// Before `prepare`.
  void set_needs(const Needs& needs) { needs_ = needs; }
  /// After it.
  [[nodiscard]] const Standards& standards() const { return *standards_; }

private:
  void set_up() override;
  [[nodiscard]] bool takes_steps() const override { return true; }

  Needs needs_ = check_needs;
  std::unique_ptr<Standards> standards_;
};

} // namespace codb
