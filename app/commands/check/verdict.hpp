#pragma once

#include "app/commands/comparison.hpp"

namespace codb {

/// What `check` asks of each assertion.
struct Standards {
  Equality equality = Equality::beta;
  Reduction reduction;                     ///< whose strategy reaches normal forms
  Strategy strategy = Strategy::automatic; ///< as the user named it, for the steps of chains
};

/// What has become of an assertion that is decided.
struct Judgement {
  bool holds = true;
  std::string reason{};                  ///< if it does not
  std::optional<bool> are_equal{};       ///< unless it is a chain
  std::optional<Mismatch> mismatch{};    ///< wherever it is to be shown
  std::optional<std::size_t> bad_link{}; ///< from 0
  std::vector<std::string> next_terms{}; ///< that one step gives there
};

/// These throw Failure if the assertion is undecided.
[[nodiscard]] Judgement judge_assertion(Reply& reply, const ParsedItem& item,
                                        const Standards& standards);
/// Whether one of the entry's attempts solves its item, `START ->> ?`.
[[nodiscard]] Judgement judge_reduction_exercise(Reply& reply, const Standards& standards);

/// Judges the entry's item, and writes the verdict.
void answer_check(Reply& reply, const Standards& standards);

} // namespace codb
