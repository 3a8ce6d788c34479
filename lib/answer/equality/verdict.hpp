#pragma once

#include "compare/compare.hpp"
#include "session/job.hpp"
#include "write/json.hpp"

// What `check` and `diff` have in common: they compare two terms, and put the result into words.
namespace codb {

/// The moves of the direct evaluator before a comparison. So few are well within the head start of
/// the prover by normal forms, so a difference is reported as that would have reported it.
constexpr Work moves_before_comparing = 2048;

/// When two terms count as equal, as the user has chosen.
struct EqualitySettings {
  Equality up_to = Equality::beta;
  ReductionSettings reduction{};

  /// `reduction`, with the eta steps that equality up to eta implies.
  [[nodiscard]] ReductionSettings steps() const {
    return {reduction.strategy, reduction.eta || up_to == Equality::eta};
  }
};

/// How `session` reduces terms that are to be compared. That takes whole normal forms, so normal
/// order replaces a strategy such as `head`, whether the user or the description has named it.
[[nodiscard]] Reduction reduction_for_comparing(const Session& session,
                                                const EqualitySettings& settings);
/// The message for a user who asks to compare by such a strategy.
[[nodiscard]] std::string stops_short(Strategy strategy);

/// Where two terms first differ, and what each has there, cut to a readable length.
struct Mismatch {
  std::string path;
  std::string left;
  std::string right;
  /// Both terms in full, if the style folds names or values and that makes them short.
  std::optional<std::pair<std::string, std::string>> wholes;

  /// `at root.body.argument: x  vs  y`.
  [[nodiscard]] std::string text() const;
  void add_to(JsonObject& record) const;
};

struct Verdict {
  bool are_equal;
  /// If they are not. To find it can be slow, so an inequality has it only for JSON, which shows
  /// it.
  std::optional<Mismatch> mismatch;
  std::string common; ///< for an inequality that fails: the start of the term that both come to
};

/// `compare`, put into words. Throws Failure as it does.
[[nodiscard]] Verdict judge(Job& job, const Scope& scope, Term left, Term right, Equality equality,
                            const Reduction& reduction);

/// For terms that differ up to alpha. Nothing is reduced.
[[nodiscard]] Mismatch mismatch_between(Job& job, const Scope& scope, Term left, Term right);

/// The first `characters` of a term, for a message.
[[nodiscard]] std::string excerpt(Job& job, const Scope& scope, Term term,
                                  const WriteOptions& options, std::size_t characters);
/// Likewise, in the session's style and at the length that a Mismatch has.
[[nodiscard]] std::string excerpt(Job& job, const Scope& scope, Term term);

/// Different normal forms prove terms different only if the rules are confluent. So a client calls
/// this once after a run in which some response had the caveat `has_different_normal_forms`. It
/// reports a warning to the session if it finds a term with two normal forms.
void warn_unless_confluent(const Session& session);

} // namespace codb
