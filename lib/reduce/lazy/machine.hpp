#pragma once

#include "base/budget.hpp"
#include "reduce/lazy/compiler.hpp"
#include "reduce/lazy/native/native.hpp"

#include <functional>

namespace codb::lazy {

/// When the heap is collected. Tests use `always` to show that no reference is missed.
enum class Collection : std::uint8_t { when_full, always };

/// Evaluates to weak head normal form. It is the runtime around the interpreter: whenever that
/// stops, this compiles a block or collects garbage, checks the limits, and starts it again.
class Machine {
public:
  /// Starts with `term` as the current object.
  Machine(const Store& store, Term term, Budget& steps, Collection collection);

  /// Starts on another term with an empty heap, keeping the compiled code.
  void restart(Term term);

  /// Evaluates the current object, applied to the arguments above the base. False if it has paused
  /// because `work_done` has reached `pause_at`.
  [[nodiscard]] bool evaluate(Work pause_at) { return run(pause_at) == Stop::value; }
  /// Likewise, where there are rules. It gives `value`, `question`, or for a pause `no_room`.
  [[nodiscard]] Stop run(Work pause_at) {
    const Word room = room_in(meter_.left);
    const Stop stop = execute();
    if (stop != Stop::value && stop != Stop::question) return resume(stop, pause_at);
    was_brief_ = room - room_in(meter_.left) < least_work_for_native;
    return stop;
  }

  /// Lets the caller allocate and push `words` before it evaluates again. It may move every object.
  void reserve(Word words) {
    if (room_in(meter_.left) < words) refill(words);
    meter_.left -= cost_of(words, 0);
  }

  /// Pushes an argument without moving any object.
  void push(Ref ref) {
    roots_.stack.push(ref);
    roots_.stack.make_room(room_in(meter_.left));
  }

  /// Pushes a frame at which evaluation stops, so that the driver can start another inside it.
  void push_barrier() {
    roots_.frames.push({null_ref, roots_.base});
    roots_.frames.make_room(room_in(meter_.left));
  }

  /// The header of *external* thunks, whose values come from outside, as a program's input does.
  /// When one is entered, `supply` gives its value, and may call `reserve` to make that. To the
  /// interpreter it is code that is not compiled yet, so no instruction has to test for it.
  [[nodiscard]] CodeAddress add_external(std::function<Ref()> supply) {
    supply_ = std::move(supply);
    return external_ = program_.add_lasting_stub();
  }

  /// Must follow whatever adds constants to the program. It may move every object.
  void make_constants();

  /// Brings the step count and `work_done` up to date.
  void settle();
  [[nodiscard]] Work work_done() const { return work_; }
  /// How often it has gone past `Roots::repeated` since the last call.
  [[nodiscard]] std::uint64_t take_links() { return std::exchange(meter_.links, 0); }

  [[nodiscard]] Roots& roots() { return roots_; }
  [[nodiscard]] Heap& heap() { return heap_; }
  [[nodiscard]] Compiler& compiler() { return compiler_; }
  [[nodiscard]] BytecodeProgram& program() { return program_; }

private:
  /// Native code is slower to enter, so it loses where each evaluation does next to nothing.
  static constexpr Word least_work_for_native = 16;

  [[nodiscard]] Stop execute() {
    if (!native_) return interpret(program_, heap_, roots_, meter_);
    return was_brief_ ? native_->run_if_long(heap_, roots_, meter_)
                      : native_->run(heap_, roots_, meter_);
  }
  [[nodiscard]] Stop resume(Stop stop, Work pause_at);
  void refill(Word needed);

  Budget& steps_;
  Collection collection_;
  BytecodeProgram program_;
  Compiler compiler_;
  Heap heap_;
  Roots roots_;
  Meter meter_;
  std::unique_ptr<Native> native_;
  Work native_from_ = Native::work_before_start();
  bool was_brief_ = false; ///< the last evaluation was too short for native code to pay
  Cost granted_ = 0;       ///< the fuel in `meter_` when it was last accounted for
  Work work_ = 0;
  Word refills_ = 0;
  CodeAddress external_ = 0;
  std::function<Ref()> supply_;
};

} // namespace codb::lazy
