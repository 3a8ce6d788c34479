#pragma once

#include "answer/equality/verdict.hpp"
#include "command/command.hpp"

namespace codb {

/// The options and the warning that `check` and `diff` have in common.
class ComparingCommand : public Command {
public:
  void declare(Options& options) final;

protected:
  virtual void declare_own(Options& /*options*/) {}
  /// Whether it has a use for a strategy that stops short of normal forms.
  [[nodiscard]] virtual bool takes_steps() const = 0;

  [[nodiscard]] EqualitySettings equality() const { return {up_to_, reduction_}; }
  Session& open_for_comparing(const Needs& needs);
  void compare_all(QuestionSource& questions, const Answer& answer, Runner& runner) const;

private:
  Equality up_to_ = Equality::beta;
  ReductionOptions reduction_;
};

} // namespace codb
