#pragma once

#include "answer/pictures/picture.hpp"
#include "command/command.hpp"

namespace codb {

/// A command that gives one answer for each term of its inputs.
class PerTermCommand : public Command {
public:
  explicit PerTermCommand(const Needs& needs = {}) : needs_(needs) {}

  void declare(Options& options) final;
  void run(std::span<const Input> inputs, Runner& runner) override;

  /// For a file of its results, such as `.types`. Empty if they are terms, whose form decides.
  [[nodiscard]] virtual std::string_view ending() const { return {}; }
  /// Whether its one question is the description itself, so that it takes no input.
  [[nodiscard]] virtual bool is_of_description() const { return false; }

protected:
  /// The command's own options, which the help lists after those for input.
  virtual void declare_own(Options&) {}
  /// Checks those, calls `open_for_terms`, and gives what is to be done with each term.
  [[nodiscard]] virtual Answer make_answer() = 0;

  Session& open_for_terms(const ReductionSettings& reduction = {});
  [[nodiscard]] const Answer& answer() const { return answer_; }

  Needs needs_;

private:
  void set_up() final { answer_ = make_answer(); }

  Answer answer_;
};

[[nodiscard]] std::unique_ptr<PerTermCommand> nf_command();
[[nodiscard]] std::unique_ptr<PerTermCommand> convert_command();
[[nodiscard]] std::unique_ptr<PerTermCommand> subst_command();
[[nodiscard]] std::unique_ptr<PerTermCommand> trace_command();
[[nodiscard]] std::unique_ptr<PerTermCommand> info_command();
/// Without `lay_out` it has no SVG, and gives DOT.
[[nodiscard]] std::unique_ptr<PerTermCommand> draw_command(DrawSettings::LayOut lay_out);
[[nodiscard]] std::unique_ptr<PerTermCommand> type_command();
[[nodiscard]] std::unique_ptr<PerTermCommand> unify_command();
[[nodiscard]] std::unique_ptr<PerTermCommand> derive_command();

} // namespace codb
