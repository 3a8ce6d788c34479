#pragma once

#include "answer/reply.hpp"

#include <array>
#include <numeric>

namespace codb {

/// What the responses of a run come to so far. They are given to it in order.
class Totals {
public:
  void add(const Question& question, const Response& response) {
    add_fault(response.outcome);
    if (question.counts()) ++counts_.at(static_cast<std::size_t>(response.outcome));
    has_different_normal_forms_ |= response.caveats.has_different_normal_forms;
  }
  /// One that belongs to no question.
  void add_fault(Outcome outcome) { outcome_ = std::max(outcome_, outcome); }

  /// Of a warning that a run gives only once, it leaves the first.
  void drop_repeated_warnings(std::vector<Diagnostic>& diagnostics) {
    std::erase_if(diagnostics, [this](const Diagnostic& diagnostic) {
      return diagnostic.code == Code::ambiguous_value && std::exchange(has_warned_of_value_, true);
    });
  }

  /// The worst.
  [[nodiscard]] Outcome outcome() const { return outcome_; }
  [[nodiscard]] std::uint64_t count(Outcome outcome) const {
    return counts_.at(static_cast<std::size_t>(outcome));
  }
  [[nodiscard]] std::uint64_t total() const {
    return std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0});
  }
  [[nodiscard]] bool has_different_normal_forms() const { return has_different_normal_forms_; }

private:
  Outcome outcome_ = Outcome::success;
  std::array<std::uint64_t, 4> counts_{};
  bool has_different_normal_forms_ = false;
  bool has_warned_of_value_ = false;
};

} // namespace codb
