#pragma once

#include "base/budget.hpp"

#include <algorithm>
#include <memory>

// Several ways to one answer take turns on one thread, so that the answer costs at most a constant
// factor more than the best of them needs. Each race chooses its own shares:
//
//   for (Turns turns(1000, 64'000); !result; turns.next()) {
//     result = favourite.advance(turns.length());
//     rival.take_turn([&] { result = rival.started(term).advance(turns.length() / 8); });
//   }
namespace codb {

/// Lengths of turns that double, from `first` up to `longest`. Short turns let every entrant try a
/// small problem early; long ones make the switching free on a large problem.
class Turns {
public:
  constexpr Turns(Work first, Work longest) : first_(first), longest_(longest), length_(first) {}

  [[nodiscard]] Work length() const { return length_; }
  /// The total length of the turns before this one.
  [[nodiscard]] Work elapsed() const { return elapsed_; }

  void next() {
    elapsed_ += length_;
    length_ = std::min(length_ * 2, longest_);
  }
  /// For an engine that joins late.
  void shorten() { length_ = first_; }

private:
  Work first_;
  Work longest_;
  Work length_;
  Work elapsed_ = 0;
};

/// An engine in a race. It is made only when it is first needed, and drops out if it fails: one
/// engine's limit on steps or memory need not stop the others.
template <class Engine> class Entrant {
public:
  Entrant() = default;
  explicit Entrant(std::unique_ptr<Engine> engine) : engine_(std::move(engine)) {}

  /// The engine, which the first call makes from `arguments`.
  template <class... Arguments> Engine& started(Arguments&&... arguments) {
    if (!engine_) engine_ = std::make_unique<Engine>(std::forward<Arguments>(arguments)...);
    return *engine_;
  }
  [[nodiscard]] bool is_running() const { return engine_ != nullptr; }
  [[nodiscard]] Engine* operator->() const { return engine_.get(); }

  /// Calls `turn`, unless the engine has dropped out. After a Failure it drops out, and
  /// `on_failure` may note that failure, or end the race by `throw;`. The time limit and
  /// cancellation always end the race.
  void take_turn(auto turn, auto on_failure) {
    if (is_out_) return;
    try {
      turn();
    } catch (const Failure& failure) {
      drop_out();
      check_budget();
      on_failure(failure);
    }
  }
  void take_turn(auto turn) {
    take_turn(turn, [](const Failure&) {});
  }

  /// Frees the engine.
  void drop_out() {
    engine_.reset();
    is_out_ = true;
  }
  /// Lets an engine that has dropped out start afresh.
  void readmit() { is_out_ = false; }

private:
  std::unique_ptr<Engine> engine_;
  bool is_out_ = false;
};

} // namespace codb
