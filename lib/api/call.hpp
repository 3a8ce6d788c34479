#pragma once

#include "api/codb.h"
#include "base/budget.hpp"
#include "read/source/diagnostic.hpp"
#include "thinning/bit_forest.hpp"

#include <chrono>
#include <clocale>

namespace codb {

/// Where the events of a call go.
struct Listener {
  codb_callback callback = nullptr;
  void* context = nullptr;
};

/// One call of the C interface, on its caller's thread. While it lives, the work has the C locale,
/// and a budget and a forest of its own, since it may be made from the callback of another call.
class Call {
public:
  /// The listener gets nothing more once `cancellation` is requested, and may itself request it.
  Call(Listener listener, Cancellation& cancellation);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call();

  void give_result(std::string_view text) { emit(CODB_RESULT, text); }
  void report(const Diagnostic& diagnostic);
  /// For an error that belongs to no input.
  void report(const Failure& failure);
  /// Such as the line of `--stats`.
  void remark(const Location& location, std::string_view lines);
  /// Gives the listener its chance to stop, unless it has had one a moment ago.
  void show_progress();

  [[nodiscard]] bool is_cancelled() const { return cancellation_.is_requested(); }

private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds between_progress{50};

  void emit(codb_event event, std::string_view text);

  Listener listener_;
  Cancellation& cancellation_;
  Clock::time_point last_progress_ = Clock::now();
  std::string terminated_; ///< an event's text, with the NUL that C expects
  locale_t callers_locale_;

  const std::function<void()> meanwhile_ = [this] { show_progress(); };
  Budget budget_;
  Budget::Scope budget_in_force_{budget_, {nullptr, &cancellation_, &meanwhile_}};
  bit_tree::Forest forest_;
  bit_tree::Forest::Scope forest_in_force_{forest_};
};

} // namespace codb
