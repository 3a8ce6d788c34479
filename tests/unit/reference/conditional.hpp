#pragma once

#include "tests/unit/reference/naive.hpp"

// Rewriting with conditions that match and bind.
namespace naive {

/// `subject == pattern` or `subject != pattern`; or on numbers, `subject < pattern`, or with the
/// relation "+", `subject + 1 == pattern`.
struct Condition {
  Tree subject;
  std::string relation;
  Tree pattern;
  Names fresh;                   ///< the pattern's new metavariables
  bool is_pattern_first = false; ///< only in the text
};

struct ConditionalRule {
  Tree left;
  Tree right;
  std::vector<Condition> conditions;
};

/// What follows `rule NAME:`.
[[nodiscard]] std::string text(const ConditionalRule& rule);

/// Where a step-by-step strategy ends. Nothing if that takes long.
[[nodiscard]] std::optional<Tree> reduce(const std::vector<ConditionalRule>& rules,
                                         const std::string& strategy, const Tree& tree);

} // namespace naive
