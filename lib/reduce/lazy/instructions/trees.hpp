#pragma once

#include "reduce/lazy/calculation.hpp"
#include "reduce/lazy/equality.hpp"
#include "reduce/lazy/instructions/closures.hpp"

namespace codb::lazy {

/// The instructions of decision trees. bytecode.hpp has their operands. Whatever is read out of a
/// constructor counts as shared, so it does not matter whether the constructor itself does.
class TreeInstructions : public ClosureInstructions {
public:
  using ClosureInstructions::ClosureInstructions;

  CODB_INSTRUCTION(, ) enter_constructor() { return update(); }

  CODB_INSTRUCTION(, arguments) take() {
    if constexpr (arguments == 0) { // then it is a thunk
      if (!spend(cost_of(1, 0))) [[unlikely]]
        return Stop::no_room;
      if (is_shared(current_)) await_value(object(current_));
    }
    Ref* const taken = registers_ + next_[take::first_register];
    const Word arity = operand<arguments>(entry::arity);
    for (Word at = 0; at < arity; ++at) taken[at] = *--top_ | next_[take::sharing + at];
    return go_to(next_[take::tree]);
  }

  /// The first two constructors are tried by comparison. The processor guesses the outcome and runs
  /// on, where a look in the table would have to wait for the value.
  CODB_INSTRUCTION(, ) match() {
    const Word* value = look_at_subject();
    if (value[0] == next_[match::likeliest]) [[likely]]
      return load_fields_and_go_to(value, next_[match::likeliest + 1]);
    if (value[0] == next_[match::next_likeliest]) [[likely]]
      return load_fields_and_go_to(value, next_[match::next_likeliest + 1]);
    return match_by_table(value);
  }

  CODB_INSTRUCTION(, ) force() {
    const Word opcode = code_[look_at_subject()[0] + entry::opcode];
    if (opcode == word_of(Opcode::enter_neutral_0_0)) {
      registers_[next_[subject::which]] |= shared_bit;
    } else if (opcode != word_of(Opcode::enter_constructor_0_0)) {
      return evaluate_subject(next_ + subject::size);
    }
    next_ += std::size_t{2} * subject::size;
    return Stop::goes_on;
  }

  CODB_INSTRUCTION(, ) save() {
    if (!spend(cost_of(next_[tree::live] + 1, 0))) [[unlikely]]
      return pause(Stop::no_room);
    push_live_registers(next_[save::return_address]);
    ++meter_.conditions;
    return go_to(next_[save::term]);
  }

  CODB_INSTRUCTION(, ) restore() {
    Ref* const first = registers_ + next_[tree::first_register];
    for (Word at = next_[tree::live]; at-- > 0;) first[at] = *--top_;
    registers_[next_[subject::which]] = shared(current_);
    next_ += subject::size;
    return Stop::goes_on;
  }

  CODB_INSTRUCTION(, ) fire() {
    if (!spend(cost_at(next_ + fire::cost))) [[unlikely]]
      return pause(Stop::no_room);
    filled_ = registers_ + next_[fire::first_local];
    next_ += fire::size;
    return Stop::goes_on;
  }

  CODB_INSTRUCTION(, ) construct() {
    const Word fields = next_[construct::fields];
    if (!spend(cost_of(object_size(fields), 0))) [[unlikely]]
      return pause(Stop::no_room);
    Word* built = object(free_);
    built[0] = next_[construct::header];
    for (Word at = 0; at < fields; ++at)
      built[1 + at] = registers_[next_[tree::first_register] + at];
    current_ = std::exchange(free_, free_ + ref_to(object_size(fields)));
    return update();
  }

  CODB_INSTRUCTION(, ) calculate() {
    if (!spend(cost_of(next_[calculate::room], 0))) [[unlikely]]
      return pause(Stop::no_room);
    const auto [branch, free] =
        run_calculation(next_ + calculate::steps, registers_, words_, free_);
    free_ = free;
    return answer(next_[calculate::ask], branch);
  }

  CODB_INSTRUCTION(, ) compare() {
    const Ref left = registers_[next_[compare::left]];
    const Ref right = registers_[next_[compare::right]];
    return answer(next_[compare::ask], branch_for_equality(code_, words_, left, right));
  }

  CODB_INSTRUCTION(, ) jump() { return go_to(next_[jump::target]); }
  CODB_INSTRUCTION(, ) ask() { return pause(Stop::question); }

private:
  [[gnu::always_inline]] Stop go_to(CodeAddress target) {
    next_ = code_ + target;
    return Stop::goes_on;
  }

  /// Takes a branch of an `ask` or, given `any`, leaves that to the driver.
  [[gnu::always_inline]] Stop answer(CodeAddress question, Word branch) {
    return go_to(branch == any ? question : code_[question + ask::branches + branch]);
  }

  /// Two fields are loaded however many there are, since a loop's length would be mispredicted.
  [[gnu::always_inline]] Stop load_fields_and_go_to(const Word* value, CodeAddress target) {
    Ref* const fields = registers_ + next_[match::first_field];
    fields[0] = shared(value[1]);
    fields[1] = shared(value[2]);
    return go_to(target);
  }

  [[gnu::always_inline]] Stop match_by_table(const Word* value) {
    const Word* kind = code_ + value[0];
    if (kind[entry::opcode] != word_of(Opcode::enter_constructor_0_0)) {
      if (kind[entry::opcode] != word_of(Opcode::enter_neutral_0_0)) {
        return evaluate_subject(next_ - subject::size);
      }
      registers_[next_[subject::which]] |= shared_bit;
      return go_to(next_[match::otherwise]);
    }
    const Word place = kind[constructor::tag] - next_[match::first_tag];
    const CodeAddress target = place < next_[match::tags] ? next_[match::branches + place] : 0;
    if (target == 0) return go_to(next_[match::otherwise]);
    Ref* const fields = registers_ + next_[match::first_field];
    for (Word at = 2; at < kind[entry::fields]; ++at) fields[at] = shared(value[1 + at]);
    return load_fields_and_go_to(value, target);
  }

  /// The instruction is to run again, and meanwhile its live registers are roots.
  [[gnu::always_inline]] Stop pause(Stop reason) {
    roots_.paused_tree = static_cast<CodeAddress>(next_ - code_);
    current_ = null_ref;
    return reason;
  }

  [[nodiscard, gnu::always_inline]] const Word* look_at_subject() {
    Ref& subject = registers_[next_[subject::which]];
    const Word* value = object(subject);
    while (value[0] == header::indirection) value = object(subject = value[1]);
    return value;
  }

  [[gnu::always_inline]] Stop evaluate_subject(const Word* restore) {
    if (!spend(cost_of(next_[tree::live] + 1, 0))) [[unlikely]]
      return pause(Stop::no_room);
    const Ref thunk = std::exchange(registers_[next_[subject::which]], null_ref);
    push_live_registers(static_cast<CodeAddress>(restore - code_));
    enter(thunk);
    return Stop::entered;
  }

  [[gnu::always_inline]] void push_live_registers(CodeAddress return_address) {
    const Ref* const first = registers_ + next_[tree::first_register];
    for (Word at = 0, live = next_[tree::live]; at < live; ++at) *top_++ = first[at];
    *frames_++ = Continuation::returning_to(return_address, stack_index(base_));
    base_ = top_;
  }
};

} // namespace codb::lazy
