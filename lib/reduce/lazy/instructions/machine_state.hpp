#pragma once

#include "reduce/lazy/interpreter.hpp"

// For interpreter.cpp alone. An instruction is a member function, whose two template arguments are
// whatever its opcode fixes. It leaves `next_` at the instruction or entry to run, unless it stops.
#define CODB_INSTRUCTION(a, b) template <Word a, Word b> [[gnu::always_inline]] Stop

namespace codb::lazy {

/// The machine's state while it runs, in a local object that the compiler keeps in registers.
// NOLINTBEGIN(readability-identifier-naming): the members are private to the instructions
class MachineState {
public:
  [[gnu::always_inline]] MachineState(BytecodeProgram& program, Heap& heap, Roots& roots,
                                      Meter& meter)
      : heap_(heap), roots_(roots), meter_(meter), code_(program.code().begin()),
        registers_(program.registers().begin()), words_(heap.words()),
        free_(ref_to(heap.next_free())), top_(roots.stack.end()),
        base_(roots.stack.begin() + roots.base), frames_(roots.frames.end()), left_(meter.left) {
    enter(roots.current);
    if (roots.paused_tree != 0) next_ = code_ + std::exchange(roots.paused_tree, 0);
  }

  [[gnu::always_inline]] void write_back() {
    roots_.current = current_;
    roots_.stack.truncate(stack_index(top_));
    roots_.base = stack_index(base_);
    roots_.frames.truncate(frame_count());
    heap_.set_next_free(static_cast<Word>(place_of(free_)));
    meter_.left = left_;
  }

  [[nodiscard, gnu::always_inline]] Word opcode() const { return *next_; }

protected:
  template <Word known> [[nodiscard, gnu::always_inline]] Word operand(Word at) const {
    return known == any ? next_[at] : known;
  }

  [[nodiscard, gnu::always_inline]] Word* object(Ref ref) const { return words_ + place_of(ref); }
  [[nodiscard, gnu::always_inline]] std::ptrdiff_t waiting() const { return top_ - base_; }
  [[nodiscard, gnu::always_inline]] Word stack_index(const Ref* slot) const {
    return static_cast<Word>(slot - roots_.stack.begin());
  }
  [[nodiscard, gnu::always_inline]] Word frame_count() const {
    return static_cast<Word>(frames_ - roots_.frames.begin());
  }

  [[gnu::always_inline]] void enter(Ref ref) {
    current_ = ref;
    next_ = code_ + object(ref)[0];
  }

  [[nodiscard, gnu::always_inline]] bool spend(Cost cost) {
    if (left_ < cost) [[unlikely]] {
      meter_.needed = room_in(cost);
      return false;
    }
    left_ -= cost;
    return true;
  }

  /// A thunk in tail position has the value of the thunk that is already waiting, so it needs no
  /// frame of its own, and a loop runs in constant space.
  [[gnu::always_inline]] void await_value(Word* thunk) {
    if (waiting() == 0 && frames_[-1].has_thunk()) {
      redirect(current_, frames_[-1].thunk);
      return;
    }
    thunk[0] = header::black_hole;
    *frames_++ = {current_, stack_index(base_)};
    base_ = top_;
  }

  /// The current object cannot use the arguments that it has. If a thunk awaits the result, they
  /// are wrapped around it in `cell`s.
  [[gnu::always_inline]] Stop return_value(CodeAddress cell) {
    if (waiting() > 0) {
      if (frames_[-1].thunk == null_ref) return Stop::value;
      if (!spend(cost_of(static_cast<Word>(waiting()) * 3, 0))) [[unlikely]]
        return Stop::no_room;
      do {
        Word* applied = object(free_);
        applied[0] = cell;
        applied[1] = current_;
        applied[2] = *--top_;
        current_ = std::exchange(free_, free_ + ref_to(3));
      } while (waiting() > 0);
    }
    return update();
  }

  [[gnu::always_inline]] Stop update() {
    const Continuation frame = frames_[-1];
    if (!frame.has_thunk()) return frame.thunk == null_ref ? Stop::value : return_to_tree(frame);
    --frames_;
    base_ = roots_.stack.begin() + frame.outer_base;
    enter(shared(current_));
    if (redirect(frame.thunk, current_)) [[unlikely]] {
      // A frame from before the last collection has an old thunk, so a young one lowers no mark.
      roots_.old_stack = std::min(roots_.old_stack, frame.outer_base);
      roots_.old_frames = std::min(roots_.old_frames, frame_count());
    }
    return Stop::entered;
  }

  [[gnu::always_inline]] Stop return_to_tree(Continuation frame) {
    --frames_;
    base_ = roots_.stack.begin() + frame.outer_base;
    roots_.old_stack = std::min(roots_.old_stack, frame.outer_base);
    roots_.old_frames = std::min(roots_.old_frames, frame_count());
    next_ = code_ + frame.return_address();
    return Stop::entered;
  }

  /// Returns whether the thunk is old.
  [[gnu::always_inline]] bool redirect(Ref thunk, Ref value) {
    object(thunk)[0] = header::indirection;
    object(thunk)[1] = value;
    if (thunk < heap_.first_old()) [[likely]]
      return false;
    heap_.remember_update(thunk);
    return true;
  }

  Heap& heap_;
  Roots& roots_;
  Meter& meter_;
  const Word* code_;
  Ref* registers_;
  Ref* filled_ = nullptr; ///< the next register that the block has not used
  Word* words_;
  Ref free_;
  Ref* top_;
  Ref* base_;
  Continuation* frames_;
  Cost left_;
  Ref current_ = null_ref;
  const Word* next_ = nullptr;
};
// NOLINTEND(readability-identifier-naming)

} // namespace codb::lazy
