#pragma once

#include "answer/derivations/derive.hpp"
#include "reason/cases/claim.hpp"
#include "reason/cases/rule_shapes.hpp"

// The command `falsify`, for a description's properties. Cases are made and tried in numbered
// batches, each of which depends only on its number. A Tally takes them in that order, so the
// result is the same on any number of threads.
namespace codb {

constexpr Needs falsify_needs{.default_steps = 100'000, .has_unknowns = true, .has_goals = true};

struct FalsifySettings {
  std::uint64_t count = 10'000;
  std::uint32_t size = 30;
  std::uint64_t seed = 1;
  double seconds = 0; ///< if not 0, how long to go on, in place of the count
  bool shows_proof = false;
};

/// The terms of a case, in no store.
class StoredCase {
public:
  StoredCase(const Store& store, std::span<const Term> terms);

  /// Closed terms, in a scope of so many variables.
  [[nodiscard]] std::vector<Term> terms_in(Store& store, Width scope) const;

private:
  struct Abstraction {
    Width binds;
    DeBruijn body;
  };
  std::vector<Abstraction> terms_;
};

/// What has come of one batch.
struct CaseBatch {
  struct Case {
    std::uint64_t fingerprint;
    cases::Verdict verdict;
  };

  std::vector<Case> cases;
  std::vector<std::uint32_t> first_uses;    ///< for each inference rule, a place among those
  std::optional<StoredCase> counterexample; ///< it is the last of them
  std::uint64_t steps = 0;                  ///< with an allowance for other costs
  std::optional<Message> stopped_by;        ///< a limit on time or memory
};

/// One of a session's properties, and how hard to try. Threads share it.
class PropertyTest {
public:
  /// `property` is a place among the description's. The session and its `system` must outlive this.
  PropertyTest(const Session& session, const InferenceSystem& system, std::size_t property,
               const FalsifySettings& settings);

  [[nodiscard]] const std::string& name() const { return property_.name; }
  [[nodiscard]] const Location& location() const { return location_; }
  [[nodiscard]] const FalsifySettings& settings() const { return settings_; }
  [[nodiscard]] const Session& session() const { return session_; }
  [[nodiscard]] const InferenceSystem& system() const { return system_; }
  [[nodiscard]] const cases::RuleShapes& shapes() const { return shapes_; }
  /// The named metavariables, in the order in which the premises first have them.
  [[nodiscard]] const Scope& variables() const { return variables_; }
  /// By number, the inference rules that a derivation of the premises could use.
  [[nodiscard]] const std::vector<bool>& usable_rules() const { return usable_rules_; }

  /// `reduction` is the system's, with a job's cache.
  [[nodiscard]] cases::Goal premises(const Reduction& reduction) const;
  [[nodiscard]] cases::Goal conclusion(const Reduction& reduction) const;

  /// Batch 0 has all the small cases, and the others random ones that grow with the number. This
  /// starts the job afresh. It throws Failure only if the session is cancelled.
  [[nodiscard]] CaseBatch run_batch(Job& job, std::uint64_t number) const;
  /// A counterexample that is as small as can be found. It also starts the job afresh.
  [[nodiscard]] StoredCase shrunk(Job& job, const StoredCase& counterexample) const;

private:
  const Session& session_;
  const InferenceSystem& system_;
  Property property_;
  Location location_;
  FalsifySettings settings_;
  cases::RuleShapes shapes_;
  Scope variables_;
  std::vector<bool> usable_rules_;
};

} // namespace codb
