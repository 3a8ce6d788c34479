#pragma once

#include "answer/falsify/property_test.hpp"

#include <chrono>

namespace codb {

/// Counts the cases of a property, and says when there have been enough. One that has come before
/// is not counted again.
class Tally {
public:
  /// The time starts here. `test` must outlive it.
  explicit Tally(const PropertyTest& test);

  /// Batches must come in the order of their numbers.
  void add(CaseBatch batch);
  [[nodiscard]] bool wants_more() const;

  [[nodiscard]] std::uint64_t batches() const { return batches_; }
  /// Those that passed or failed.
  [[nodiscard]] std::uint64_t cases() const {
    return count(cases::Verdict::holds) + count(cases::Verdict::fails);
  }
  [[nodiscard]] std::uint64_t skipped() const { return total_ - cases(); }
  [[nodiscard]] std::uint64_t count(cases::Verdict verdict) const {
    return counts_.at(static_cast<std::size_t>(verdict));
  }
  /// The first limit that has cut a batch short.
  [[nodiscard]] const std::optional<Message>& stopped_by() const { return stopped_by_; }
  [[nodiscard]] std::chrono::duration<double> time() const { return Clock::now() - started_; }
  [[nodiscard]] const std::optional<StoredCase>& counterexample() const { return counterexample_; }
  /// The names of the rules that the premises could use, and no case has.
  [[nodiscard]] std::vector<std::string> unused_rules() const;

private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool is_new(std::uint64_t fingerprint);
  [[nodiscard]] bool has_reached_count() const;

  const PropertyTest& test_;
  Clock::time_point started_ = Clock::now();
  std::vector<std::uint64_t> seen_; ///< a table of fixed size, where 0 is a free place
  std::vector<bool> is_unused_;
  std::array<std::uint64_t, 5> counts_{}; ///< by verdict
  std::uint64_t total_ = 0;
  std::uint64_t batches_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t total_at_review_ = 0;
  bool has_run_dry_ = false;
  std::optional<Message> stopped_by_;
  std::optional<StoredCase> counterexample_;
};

/// Runs the batches one after another, on this thread.
[[nodiscard]] Tally tally_alone(Job& job, const PropertyTest& test);

} // namespace codb
