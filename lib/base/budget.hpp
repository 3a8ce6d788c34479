#pragma once

#include "base/memory_account.hpp"

#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>

// Every limit on a computation is a Budget. Steps and work are charged to the budget that an engine
// is given. Time, memory and cancellation concern all code, however deep, so they are taken from
// the budgets that are in force on the thread:
//
//   Budget budget({.steps = 1000, .seconds = 2});
//   const Budget::Scope scope(budget);   // from here on, check_budget() fails after two seconds
//   engine.run(budget);                  // which calls budget.add_steps(1) for each step
namespace codb {

/// Effort, in an engine's own unit of nearly constant cost. Engines take turns by work and not by
/// the clock, so that a run does the same on every machine.
using Work = std::uint64_t;
constexpr Work unlimited_work = UINT64_MAX / 2;

/// For steps, memory and time, as at the command line, 0 is no limit.
struct Limits {
  std::uint64_t steps = 0;
  Work work = unlimited_work;
  std::uint64_t memory = 0; ///< bytes, beyond those held when the budget first comes into force
  double seconds = 0;
};

/// A request to stop. Any thread, and any signal handler, may make it.
class Cancellation {
public:
  void request() { is_requested_ = true; }
  void withdraw() { is_requested_ = false; }
  [[nodiscard]] bool is_requested() const { return is_requested_.load(std::memory_order_relaxed); }

private:
  std::atomic<bool> is_requested_{false};
};

/// When the lazy machine translates its bytecode to the processor's own.
enum class NativeUse : std::uint8_t { when_hot, never, always };

/// When dead nodes are collected. All but the first are for tests.
enum class Collecting : std::uint8_t { when_due, never, often };

/// What the owner of some work lends to it, and how it stays in control.
struct Host {
  memory::Account* account = nullptr;
  const Cancellation* cancellation = nullptr;
  /// Called at each check, off the clock, so that long work need not hold up earlier results.
  const std::function<void()>* meanwhile = nullptr;
  NativeUse native = NativeUse::when_hot;
  Collecting collecting = Collecting::when_due;
};

/// What some work may cost, and what it has cost so far. Each `add_` throws Failure at its limit.
class Budget {
public:
  class Scope;

  explicit Budget(const Limits& limits = {})
      : limits_(limits), most_steps_(limits.steps == 0 ? UINT64_MAX : limits.steps),
        work_left_(limits.work) {}

  void add_steps(std::uint64_t steps) {
    if (steps > steps_left()) [[unlikely]] {
      steps_ = most_steps_;
      stop_at_step_limit();
    }
    steps_ += steps;
    if (steps > 0) conditions_since_step_ = 0;
  }

  /// To try a rule's condition is no step, yet `c(x) ~> z if c(s(x)) == z` tries them for ever. So
  /// the step limit also bounds how many are tried with no step between.
  void add_conditions(std::uint64_t conditions) {
    conditions_since_step_ += conditions;
    if (conditions_since_step_ > most_steps_) stop_at_step_limit();
  }

  void add_work(Work work) {
    is_out_of_work_ = is_out_of_work_ || work > work_left_;
    if (is_out_of_work_) stop_at_work_limit();
    work_left_ -= work;
  }

  /// For a search, where one step may go through a vast term: so much work counts as a step too.
  static constexpr Work work_per_step = 32;
  void add_work_as_steps(Work work);

  /// Calls `task`, and returns false if this budget's limit on work cuts it short. Any other
  /// failure is passed on.
  bool covers(auto task) {
    try {
      task();
    } catch (const Failure&) {
      if (!is_out_of_work_) throw;
    }
    return !is_out_of_work_;
  }

  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] std::uint64_t steps_left() const { return most_steps_ - steps_; }
  /// The most bytes that were held at once while it was in force, beyond those held before.
  [[nodiscard]] std::size_t peak_memory() const { return peak_memory_; }

private:
  using Clock = std::chrono::steady_clock;

  [[noreturn]] void stop_at_step_limit() const;
  [[noreturn]] static void stop_at_work_limit();

  Limits limits_;
  std::uint64_t most_steps_;
  std::uint64_t steps_ = 0;
  std::uint64_t conditions_since_step_ = 0;
  Work work_left_;
  Work work_short_of_step_ = 0;
  bool is_out_of_work_ = false;
  Clock::duration time_used_{}; ///< in scopes that have ended
  std::optional<memory::Bytes> memory_before_;
  std::size_t peak_memory_ = 0;
};

/// While it lives, a budget's limits on time and memory hold for all that this thread does. A
/// budget may be in force several times, on one thread or another, and its clock runs only then.
class Budget::Scope {
public:
  /// Inside whatever is in force, whose limits still hold, and are all that hold afterwards.
  explicit Scope(Budget& budget);
  /// For work that stands alone: whatever is in force is set aside until this ends.
  Scope(Budget& budget, const Host& host);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope();

  /// The innermost on this thread, or null.
  [[nodiscard]] static Scope* current();
  [[nodiscard]] const Host& host() const { return host_; }

private:
  friend void check_budget();
  friend void off_the_clock(const std::function<void()>& wait);

  Scope(Budget& budget, const Host& host, Scope* outer);
  [[nodiscard]] bool is_timed() const { return budget_.limits_.seconds > 0; }
  void check_time() const;

  Budget& budget_;
  Host host_;
  Scope* outer_;                               ///< whose limits hold too
  Scope* previous_;                            ///< which is current again afterwards
  std::optional<memory::Account> own_account_; ///< if the host lends none
  memory::Account::Bounds outer_bounds_;
  Clock::time_point started_;
};

/// Throws Failure if the work is cancelled, or a budget in force is out of time.
void check_budget();
[[nodiscard]] bool is_cancelled();

/// Calls `wait` with the clocks stopped: time spent waiting for others is not the work's own.
void off_the_clock(const std::function<void()>& wait);

/// Lets a tight loop call `check_budget` only now and then, and counts its turns.
class Pulse {
public:
  void beat() {
    if (++beats_ % 4096 == 0) check_budget();
  }
  [[nodiscard]] std::uint64_t beats() const { return beats_; }

private:
  std::uint64_t beats_ = 0;
};

} // namespace codb
