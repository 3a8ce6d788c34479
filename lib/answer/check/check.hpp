#pragma once

#include "answer/equality/verdict.hpp"
#include "answer/reply.hpp"

// The command `check`, which judges assertions: `a == b`, `a != b`, and chains such as `a -> b ->>
// c`.
namespace codb {

constexpr Needs check_needs{.items = Needs::Items::assertions, .writes_terms = false};

/// The error for a whole run that has none. A mistyped file of tests must not pass.
constexpr const char* no_assertion_to_check =
    "there is no assertion to check; write 'a == b' or 'a != b'";

/// What the assertions of a run are judged by.
struct Standards {
  Standards(const Session& session, const EqualitySettings& settings)
      : equality(settings.up_to), reduction(reduction_for_comparing(session, settings)),
        strategy(settings.reduction.strategy) {}

  Equality equality;
  Reduction reduction; ///< for equations; it reaches normal forms
  Strategy strategy;   ///< as the user named it, for the single steps of chains
};

/// For a client with one setting of the strategy for all items, as a prompt has. If `head` was
/// chosen to see how terms reduce, then it holds for a chain's steps, but an equation ignores it.
[[nodiscard]] Standards lenient_standards(const Job& job, const ReductionSettings& settings);

/// Whether an assertion holds, and if not, why.
struct Judgement {
  bool holds = true;
  std::string reason{};                  ///< if it does not
  std::optional<bool> are_equal{};       ///< unless it is a chain
  std::optional<Mismatch> mismatch{};    ///< as in a Verdict
  std::optional<std::size_t> bad_link{}; ///< of a chain, counted from 0
  std::vector<std::string> next_terms{}; ///< some that one step would have given at that link
};

/// Throws Failure if the assertion is undecided.
[[nodiscard]] Judgement judge_assertion(Job& job, const ParsedItem& item,
                                        const Standards& standards);
/// Likewise, for the job's own item.
[[nodiscard]] inline Judgement check(Job& job, const Standards& standards) {
  return judge_assertion(job, job.item(), standards);
}

/// Sets the response's outcome and reason, and writes no line.
void set_outcome(Reply& reply, const Judgement& judgement);
/// `FILE:LINE: ok`, or `FILE:LINE: FAILED: REASON`.
void write(Reply& reply, const Judgement& judgement);

} // namespace codb
