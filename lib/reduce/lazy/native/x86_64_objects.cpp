#include "reduce/lazy/native/x86_64.hpp"

#include "reduce/lazy/interpreter.hpp"

#include <cstddef>

namespace codb::lazy {

std::unique_ptr<NativeCode> make_native_code(BytecodeProgram& program) {
  try {
    auto memory = std::make_unique<ExecutableMemory>();
    if (!memory->exists()) return nullptr;
    return std::make_unique<X86Code>(program, std::move(memory));
  } catch (const std::exception&) {
    return nullptr; // whatever the cause, the interpreter can do the work
  }
}

X86Code::X86Code(BytecodeProgram& program, std::unique_ptr<ExecutableMemory> memory)
    : CodeGenerator(ExecutableMemory::size, memory->start()), program_(program),
      memory_(std::move(memory)) {
  setDefaultJmpNEAR(true);
  emit_start_and_leave();
  targets_.resize(header::first_block, leave_);
  emit_built_in_objects();
  emit_exits();
  is_refused_ = !memory_->seal(0, getSize());
}

/// Code that large is mostly run once, and the table of targets is twice its size.
bool X86Code::is_usable() const {
  constexpr std::size_t most_words = std::size_t{1} << 21U;
  return !is_refused_ && program_.code().size() + program_.registers().size() < most_words;
}

bool X86Code::run(NativeState& machine) {
  targets_.resize(program_.code().size(), leave_);
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return reinterpret_cast<bool (*)(NativeState*, const Target*)>(
      reinterpret_cast<std::uintptr_t>(start_))(&machine, targets_.begin());
}

void X86Code::translate(CodeAddress at, const Profile& profile) {
  constexpr Word most_instructions = 64;
  constexpr Word most_blocks = 8;
  // A large program needs the rest of the room, and would only lose the processor's cache.
  constexpr std::size_t most_bytes_with_inlining = ExecutableMemory::size / 16;
  const std::size_t from = getSize();
  is_refused_ = !memory_->open(from);
  if (is_refused_) return;
  instructions_left_ = most_instructions;
  blocks_left_ = from < most_bytes_with_inlining ? most_blocks : 0;
  profile_ = &profile;
  try {
    align(16);
    switch (operation_of(word(at))) {
    case Operation::enter_function:
    case Operation::enter_thunk: emit_block(at); break;
    default: translate_tree(at);
    }
    emit_exits();
    is_refused_ = !memory_->seal(from, getSize());
  } catch (const std::exception&) {
    is_refused_ = true; // the room or the memory is full, or Xbyak refuses an instruction
  }
}

void X86Code::emit_start_and_leave() {
  const std::array saved{rbx, rbp, r12, r13, r14, r15};
  const auto part = [&](std::size_t offset) { return ptr[rdi + offset]; };
  const std::array<std::pair<Xbyak::Reg, std::size_t>, 7> changing{
      {{frames, offsetof(NativeState, frames_end)},
       {left, offsetof(NativeState, left)},
       {top.cvt32(), offsetof(NativeState, top)},
       {base.cvt32(), offsetof(NativeState, base)},
       {free.cvt32(), offsetof(NativeState, free)},
       {current, offsetof(NativeState, current)},
       {address, offsetof(NativeState, address)}}};
  const std::array<std::pair<Xbyak::Address, std::size_t>, 2> in_frame{
      {{old_frames_end, offsetof(NativeState, old_frames_end)},
       {updated_end, offsetof(NativeState, updated_end)}}};

  start_ = getCurr();
  for (const Reg64& each : saved) push(each);
  sub(rsp, frame_bytes);
  mov(state, rdi);
  mov(targets, rsi);
  mov(words, part(offsetof(NativeState, words)));
  mov(registers, part(offsetof(NativeState, registers)));
  mov(stack, part(offsetof(NativeState, stack)));
  mov(rsi, part(offsetof(NativeState, code)));
  mov(bytecode, rsi);
  mov(esi, part(offsetof(NativeState, first_old)));
  mov(first_old, esi);
  for (const auto& [home, offset] : in_frame) {
    mov(rsi, part(offset));
    mov(home, rsi);
  }
  for (const auto& [home, offset] : changing) mov(home, part(offset));
  mov(place.cvt32(), current);
  shr(place.cvt32(), 1);
  emit_go_to_address();

  for (const bool has_value : {false, true}) {
    (has_value ? leave_with_value_ : leave_) = getCurr();
    mov(rdi, state);
    for (const auto& [home, offset] : changing) mov(part(offset), home);
    for (const auto& [home, offset] : in_frame) {
      mov(rsi, home);
      mov(part(offset), rsi);
    }
    mov(eax, has_value ? 1 : 0);
    add(rsp, frame_bytes);
    for (const Reg64& each : std::views::reverse(saved)) pop(each);
    ret();
  }
}

void X86Code::emit_built_in_objects() {
  update_ = getCurr();
  emit_update();

  // `return_value`, where there are arguments.
  Label next_cell;
  Label no_room;
  Label for_driver;
  wrap_arguments_ = getCurr();
  cmp(dword[frames - 8], null_ref);
  je(for_driver);
  mov(rsi, top);
  sub(rsi, base);
  lea(rsi, ptr[rsi + rsi * 2]);
  shl(rsi, 32);
  cmp(left, rsi);
  jl(no_room);
  sub(left, rsi);
  L(next_cell);
  mov(fresh(0), address);
  mov(fresh(1), current);
  mov(esi, slot(-1));
  mov(fresh(2), esi);
  mov(current, free.cvt32());
  add(free, ref_to(3));
  dec(top);
  cmp(top, base);
  jne(next_cell);
  jmp(update_);
  L(no_room);
  mov(address,
      header::black_hole); // any address that is not a tree's leaves the object to be entered
  jmp(leave_);

  L(for_driver);
  emit_link(no_room);

  start_translation_of(header::indirection);
  emit_enter();

  for (const CodeAddress neutral :
       {header::stuck, header::variable, header::atom, header::number, header::wide_number}) {
    start_translation_of(neutral);
  }
  mov(address, header::stuck);
  cmp(top, base);
  jne(wrap_arguments_);
  jmp(update_);

  start_translation_of(header::partial);
  emit_partial({});
}

/// Leaves with the current value, unless it is `Roots::repeated` with one argument.
void X86Code::emit_link(Label& no_room) {
  mov(rdi, state);
  mov(esi, current);
  or_(esi, shared_bit);
  cmp(esi, dword[rdi + offsetof(NativeState, repeated)]);
  jne(leave_with_value_);
  lea(rsi, ptr[base + 1]);
  cmp(top, rsi);
  jne(leave_with_value_);
  mov(rsi, static_cast<std::uint64_t>(cost_of(work_per_value_read, 0)));
  cmp(left, rsi);
  jl(no_room);
  sub(left, rsi);
  inc(qword[rdi + offsetof(NativeState, links)]);
  mov(current, slot(-1));
  dec(top);
  emit_enter();
}

/// Each place has a jump of its own, which the processor predicts from that place's history.
void X86Code::emit_enter() {
  Label look;
  Label follow;
  L(look);
  mov(place.cvt32(), current);
  shr(place.cvt32(), 1);
  mov(address, field(0));
  static_assert(header::indirection == 0);
  test(address, address);
  jz(follow, T_SHORT);
  emit_go_to_address();
  L(follow);
  mov(current, field(1));
  jmp(look);
}

void X86Code::emit_go_to(CodeAddress at) {
  if (has(at)) return jmp(targets_[at]);
  mov(address, at);
  emit_go_to_address();
}

void X86Code::emit_update() {
  Label no_thunk;
  Label young;
  mov(address, dword[frames - 8]);
  test(address, shared_bit);
  jz(no_thunk);
  emit_update_by_thunk(nullptr);
  cmp(address, first_old);
  jb(young);
  emit_remember(address);
  emit_lowering_of_marks();
  L(young);
  emit_enter();

  L(no_thunk);
  shr(address, 1);
  jz(leave_with_value_);
  mov(base.cvt32(), dword[frames - 4]);
  sub(frames, sizeof(Continuation));
  emit_lowering_of_marks();
  emit_go_to_address();
}

/// With `slow`, it goes there unless a young thunk awaits the value. Without, `address` is the
/// thunk.
void X86Code::emit_update_by_thunk(Label* slow) {
  if (slow != nullptr) {
    mov(address, dword[frames - 8]);
    test(address, shared_bit);
    jz(*slow);
    cmp(address, first_old);
    jae(*slow);
  }
  or_(current, shared_bit);
  mov(base.cvt32(), dword[frames - 4]);
  sub(frames, sizeof(Continuation));
  // The reference is twice the place, and one more.
  mov(dword[words + address.cvt64() * 2 - 2], header::indirection);
  mov(dword[words + address.cvt64() * 2 + 2], current);
}

/// After a frame has gone that was there at the last collection.
void X86Code::emit_lowering_of_marks() {
  Label done;
  cmp(frames, old_frames_end);
  jae(done, T_SHORT);
  mov(old_frames_end, frames);
  mov(rsi, state);
  cmp(base.cvt32(), dword[rsi + offsetof(NativeState, old_stack)]);
  jae(done, T_SHORT);
  mov(dword[rsi + offsetof(NativeState, old_stack)], base.cvt32());
  L(done);
}

void X86Code::emit_remember(const Reg32& thunk) {
  mov(rsi, updated_end);
  mov(dword[rsi], thunk);
  add(updated_end, sizeof(Ref));
}

/// For the current thunk, if it is shared.
void X86Code::emit_await_value(bool is_likely_shared) {
  Label& done = new_label();
  test(current, shared_bit);
  if (is_likely_shared) {
    jz(done, T_SHORT);
    emit_frame_for_thunk(done);
  } else {
    jnz(out_of_line([this, &done] {
      emit_frame_for_thunk(done);
      jmp(done);
    }));
  }
  L(done);
}

/// In tail position it needs none, and goes to `done`.
void X86Code::emit_frame_for_thunk(Label& done) {
  xor_(esi, esi);
  cmp(top, base);
  cmove(esi, dword[frames - 8]);
  test(esi, shared_bit);
  jnz(out_of_line([this, &done] {
    mov(field(0), header::indirection);
    mov(field(1), esi);
    cmp(current, first_old);
    jb(done);
    emit_remember(current);
    jmp(done);
  }));
  mov(field(0), header::black_hole);
  mov(dword[frames], current);
  mov(dword[frames + 4], base.cvt32());
  add(frames, sizeof(Continuation));
  mov(base, top);
}

void X86Code::emit_spend(Cost cost, CodeAddress at, const Xbyak::Reg64& scratch) {
  mov(scratch, static_cast<std::uint64_t>(cost));
  sub(left, scratch);
  js(out_of_line([this, at, scratch] {
    add(left, scratch);
    mov(address, at);
    jmp(leave_);
  }));
}

/// An exit may add more.
void X86Code::emit_exits() {
  for (; !exits_.empty(); exits_.pop_front()) {
    L(exits_.front().label);
    exits_.front().emit();
  }
  labels_.clear();
}

} // namespace codb::lazy
