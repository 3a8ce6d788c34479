#pragma once

#include "answer/reply.hpp"
#include "app/options/command.hpp"
#include "app/options/groups.hpp"
#include "app/output/result_sink.hpp"
#include "compare/compare.hpp"

// What `diff` and `check` have in common.
namespace codb {

/// Where two terms first differ, and what each has there, cut to a readable length.
struct Mismatch {
  std::string path;
  std::string left;
  std::string right;
  /// Under `--fold`, both sides from their roots, if they are short.
  std::optional<std::pair<std::string, std::string>> wholes;

  /// `at root.body.argument: x  vs  y`.
  [[nodiscard]] std::string text() const;
  void add_to(JsonObject& record) const;
};

struct Verdict {
  bool are_equal;
  std::optional<Mismatch> mismatch; ///< wherever it is to be shown
  std::string common; ///< for an inequality that fails: the start of the term that both are
};

/// `compare`, put into words. Throws Failure as it does.
[[nodiscard]] Verdict judge(Reply& reply, const Scope& scope, Term left, Term right,
                            Equality equality, const Reduction& reduction);

/// For terms that differ as they stand.
[[nodiscard]] Mismatch mismatch_between(Reply& reply, const Scope& scope, Term left, Term right);

/// The start of a term, for a message.
[[nodiscard]] std::string excerpt(Reply& reply, const Scope& scope, Term term,
                                  const WriteOptions& options, std::size_t characters);

/// Why a strategy that does not reach normal forms cannot compare.
[[nodiscard]] std::string stops_short(Strategy strategy);

/// A command whose answers are verdicts.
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
  /// Before `run`.
  virtual void settle_defaults() {}
  [[nodiscard]] virtual Outcome compare_all(const Session& session,
                                            const Reduction& reduction) const = 0;

  [[nodiscard]] ResultSink sink_for(std::span<const Input> inputs) const;
  /// Runs the entries, writes the JUnit report if one is wanted, and returns the worst outcome.
  /// With `error_if_none`, a run that compares nothing fails with that message.
  [[nodiscard]] Outcome run_comparisons(const Session& session, QuestionSource& entries,
                                        const Answer& answer, ResultSink& sink,
                                        const std::optional<std::string>& error_if_none = {}) const;

  InputOptions input_;
  Equality up_to_ = Equality::beta;
  ReductionOptions reduction_;
  LimitOptions limits_;
  Needs needs_;
  std::string junit_file_;

private:
  [[nodiscard]] Outcome set_up_and_compare();

  StyleOptions style_;
};

/// `codb: 3 assertions: 2 ok, 1 failed`, on standard error.
void show_tally(const ResultSink& sink, std::string_view noun, std::string_view good,
                std::string_view bad, std::string_view advice = "");

} // namespace codb
