#pragma once

#include "answer/equality/verdict.hpp"
#include "app/options/command.hpp"
#include "app/options/groups.hpp"
#include "app/output/result_sink.hpp"

namespace codb {

/// The options, the JUnit report and the exit status that `check` and `diff` have in common.
class ComparingCommand : public Command {
public:
  void declare(Options& options) final;
  [[nodiscard]] Outcome run() final;

protected:
  virtual void declare_own(Options& /*options*/) {}
  /// Throws UsageError. No file has been read yet.
  virtual void check_operands() const {}
  /// Whether it has a use for a strategy that stops short of normal forms.
  [[nodiscard]] virtual bool takes_steps() const { return false; }
  [[nodiscard]] virtual Needs needs() const { return {}; }
  /// Loads whatever the command's own options name. Throws UsageError.
  virtual void prepare(Session& /*session*/) const {}
  [[nodiscard]] virtual Outcome compare_all(const Session& session,
                                            const EqualitySettings& equality) const = 0;

  [[nodiscard]] ResultSink sink_for(std::span<const Input> inputs) const;
  /// Answers the questions, writes the JUnit report if one is wanted, and returns the worst
  /// outcome. With `error_if_none`, a run that compares nothing fails with that message.
  [[nodiscard]] Outcome run_comparisons(const Session& session, QuestionSource& questions,
                                        const Answer& answer, ResultSink& sink,
                                        const char* error_if_none = nullptr) const;

  InputOptions input_;
  Equality up_to_ = Equality::beta;
  LimitOptions limits_;
  std::string junit_file_;

private:
  [[nodiscard]] Outcome set_up_and_compare();

  ReductionOptions reduction_;
  StyleOptions style_;
};

/// `codb: 3 assertions: 2 ok, 1 failed`, on standard error.
void show_tally(const ResultSink& sink, std::string_view noun, std::string_view good,
                std::string_view bad, std::string_view advice = "");

} // namespace codb
