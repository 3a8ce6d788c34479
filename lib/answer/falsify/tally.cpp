#include "answer/falsify/tally.hpp"

namespace codb {

Tally::Tally(const PropertyTest& test) : test_(test), is_unused_(test.usable_rules()) {
  constexpr std::uint64_t most_remembered = 1U << 17U;
  const FalsifySettings& settings = test.settings();
  const std::uint64_t wanted = settings.seconds > 0 ? most_remembered : settings.count;
  seen_.resize(
      4 * std::bit_ceil(std::clamp<std::size_t>(
              static_cast<std::size_t>(std::min(wanted, most_remembered)), 16, most_remembered)));
}

/// Once the table is half full, it only recognises the early cases. Those are the small ones, which
/// come again most often.
bool Tally::is_new(std::uint64_t fingerprint) {
  fingerprint |= 1U;
  const std::size_t mask = seen_.size() - 1;
  std::size_t at = static_cast<std::size_t>(fingerprint >> 1U) & mask;
  for (; seen_[at] != 0; at = (at + 1) & mask) {
    if (seen_[at] == fingerprint) return false;
  }
  if (total_ < seen_.size() / 2) seen_[at] = fingerprint;
  return true;
}

bool Tally::has_reached_count() const {
  constexpr std::uint64_t most_skips_for_each_case = 4;
  const std::uint64_t count = test_.settings().count;
  return test_.settings().seconds == 0 &&
         (cases() >= count || skipped() / most_skips_for_each_case >= count);
}

void Tally::add(CaseBatch batch) {
  std::size_t taken = 0;
  for (; taken < batch.cases.size() && !has_reached_count(); ++taken) {
    const auto [fingerprint, verdict] = batch.cases[taken];
    if (verdict == cases::Verdict::fails) counterexample_ = std::move(batch.counterexample);
    else if (!is_new(fingerprint)) continue;
    ++counts_.at(static_cast<std::size_t>(verdict));
    ++total_;
  }
  for (std::size_t rule = 0; rule < is_unused_.size(); ++rule) {
    if (batch.first_uses[rule] < taken) is_unused_[rule] = false;
  }
  steps_ += batch.steps;
  if (!stopped_by_) stopped_by_ = std::move(batch.stopped_by);
  constexpr std::uint64_t batches_between_reviews = 32;
  if (++batches_ % batches_between_reviews == 0)
    has_run_dry_ = total_ - std::exchange(total_at_review_, total_) < batches_between_reviews;
}

bool Tally::wants_more() const {
  const FalsifySettings& settings = test_.settings();
  if (counterexample_ || has_reached_count()) return false;
  if (settings.seconds > 0) return batches_ == 0 || time().count() < settings.seconds;
  // There may be few cases or none, or most may run to the limit.
  constexpr std::uint64_t steps_for_each_case = 4000;
  constexpr std::uint64_t limits_reached = 200;
  const std::uint64_t limit = std::max(test_.session().max_steps(), falsify_needs.default_steps);
  return !has_run_dry_ &&
         (steps_ / steps_for_each_case < settings.count || steps_ / limits_reached < limit);
}

std::vector<std::string> Tally::unused_rules() const {
  std::vector<std::string> names;
  for (std::size_t rule = 0; rule < is_unused_.size(); ++rule) {
    if (is_unused_[rule]) names.push_back(test_.system().program.clauses[rule].origin.name);
  }
  return names;
}

Tally tally_alone(Job& job, const PropertyTest& test) {
  Tally tally(test);
  while (tally.wants_more()) tally.add(test.run_batch(job, tally.batches()));
  return tally;
}

} // namespace codb
