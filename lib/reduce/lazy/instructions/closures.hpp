#pragma once

#include "reduce/lazy/instructions/machine_state.hpp"

namespace codb::lazy {

/// The instructions of blocks, and what it means to enter each built-in object.
class ClosureInstructions : public MachineState {
public:
  using MachineState::MachineState;

  CODB_INSTRUCTION(arguments, fields) enter_function() {
    const Word arity = operand<arguments>(entry::arity);
    if (waiting() < static_cast<std::ptrdiff_t>(arity)) return return_value(header::partial);
    if (!spend(cost_at(next_ + entry::cost))) [[unlikely]]
      return Stop::no_room;
    load_fields<fields>(current_);
    for (Word at = 0; at < arity; ++at) *filled_++ = *--top_ | *next_++;
    return Stop::goes_on;
  }

  CODB_INSTRUCTION(, fields) enter_thunk() {
    if (!spend(cost_at(next_ + entry::cost))) [[unlikely]]
      return Stop::no_room;
    // A thunk runs once, so its fields are no more shared than before.
    load_fields<fields>(null_ref);
    if (is_shared(current_)) await_value(object(current_));
    return Stop::goes_on;
  }

  CODB_INSTRUCTION(, fields) make() {
    *filled_++ = free_ | next_[make::sharing]; // first, because it may hold itself
    const Word held = operand<fields>(make::fields);
    Word* closure = object(free_);
    closure[0] = next_[make::header];
    for (Word at = 0; at < held; ++at) closure[1 + at] = registers_[next_[make::sources + at]];
    free_ += ref_to(object_size(held));
    next_ += make::sources + held;
    return Stop::goes_on;
  }

  CODB_INSTRUCTION(arguments, head) call() {
    const Ref function = registers_[operand<head>(call::head)];
    const Word pushed = operand<arguments>(call::arguments);
    for (Word at = 0; at < pushed; ++at) *top_++ = registers_[next_[call::sources + at]];
    enter(function);
    return Stop::entered;
  }

  CODB_INSTRUCTION(, ) follow() {
    enter(object(current_)[1]);
    return Stop::entered;
  }

  CODB_INSTRUCTION(, ) enter_partial() {
    if (waiting() == 0) return update();
    if (!spend(cost_of(1, 0))) [[unlikely]]
      return Stop::no_room;
    const Word* partial = object(current_);
    *top_++ = read_through(current_, partial[2]);
    enter(read_through(current_, partial[1]));
    return Stop::entered;
  }

  CODB_INSTRUCTION(, ) resume() {
    if (!spend(cost_of(1, 0))) [[unlikely]]
      return Stop::no_room;
    Word* application = object(current_);
    const Ref function = application[1];
    const Ref argument = application[2];
    if (is_shared(current_)) await_value(application);
    *top_++ = argument;
    enter(function);
    return Stop::entered;
  }

  CODB_INSTRUCTION(, ) relocate() {
    object(current_)[0] = next_[stub::link];
    enter(current_);
    return Stop::entered;
  }

  CODB_INSTRUCTION(, ) enter_neutral() {
    const bool is_link =
        shared(current_) == roots_.repeated && waiting() == 1 && frames_[-1].thunk == null_ref;
    if (!is_link) return return_value(header::stuck);
    if (!spend(cost_of(work_per_value_read, 0))) [[unlikely]]
      return Stop::no_room;
    ++meter_.links;
    enter(*--top_);
    return Stop::entered;
  }

  CODB_INSTRUCTION(, ) stop_at_black_hole() { return Stop::black_hole; }
  CODB_INSTRUCTION(, ) stop_for_code() { return Stop::no_code; }

private:
  /// Leaves `next_` after their sharing bits.
  template <Word fields> [[gnu::always_inline]] void load_fields(Ref holder) {
    const Word held = operand<fields>(entry::fields);
    filled_ = fields == any ? registers_ + next_[entry::first_register] : registers_;
    next_ += entry::sharing;
    const Word* closure = object(current_);
    for (Word at = 0; at < held; ++at)
      *filled_++ = read_through(holder, closure[1 + at]) | *next_++;
  }
};

} // namespace codb::lazy
