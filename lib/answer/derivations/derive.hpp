#pragma once

#include "answer/derivations/proof.hpp"

// The command `derive`.
namespace codb {

constexpr Needs derive_needs{.items = Needs::Items::problems,
                             .default_steps = 100'000'000,
                             .has_unknowns = true,
                             .has_goals = true,
                             .keeps_names = true};

struct DeriveSettings {
  bool is_fair = false; ///< iterative deepening, in place of depth first
  bool shows_proof = false;
  bool is_distinct = false;    ///< an answer that has been given already does not count
  std::uint64_t solutions = 1; ///< 0 for all
};

/// A session's inference rules, compiled once for any number of goals and threads.
struct InferenceSystem {
  /// Throws Failure unless the session has a description, and `derive_needs`.
  explicit InferenceSystem(const Session& session);

  derive::ClauseSet program;
  Reduction reduction; ///< for the conditions
};

/// Throws Failure if `item` is no goal.
[[nodiscard]] std::vector<Premise> premises_of_goal(const ParsedItem& item, const Syntax& syntax);

/// One answer to a goal. Only the last can be a no, or undecided.
struct Derivation {
  Solution solution;
  Proof* proof = nullptr;      ///< if the settings ask for it; that of a no is partial
  bool search_goes_on = false; ///< for another answer, perhaps without end
};

/// Gives `observe` each answer to the job's goal as it is found, and at least one. A proof is valid
/// only during that call.
void find_derivations(Job& job, const InferenceSystem& system, const DeriveSettings& settings,
                      const std::function<void(const Derivation&)>& observe);

/// Writes each answer, and sends it before the search for the next.
void write_derivations(Reply& reply, const InferenceSystem& system, const DeriveSettings& settings);

} // namespace codb
