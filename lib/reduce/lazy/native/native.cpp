#include "reduce/lazy/native/native.hpp"

#include "reduce/lazy/native/native_code.hpp"

namespace codb::lazy {
namespace {

NativeState state_of(BytecodeProgram& program, Heap& heap, Roots& roots, const Meter& meter) {
  // Native code notes updates with no test for room. Each is of a frame, or costs some room.
  heap.updated().make_room(roots.frames.size() + room_in(meter.left));
  return {heap.words(),
          program.code().begin(),
          program.registers().begin(),
          roots.stack.begin(),
          roots.frames.end(),
          roots.frames.begin() + roots.old_frames,
          heap.updated().end(),
          meter.left,
          static_cast<Word>(roots.stack.size()),
          roots.base,
          roots.old_stack,
          ref_to(heap.next_free()),
          heap.first_old(),
          roots.current,
          roots.paused_tree != 0 ? roots.paused_tree : heap.object(roots.current)[0],
          roots.repeated,
          meter.links,
          meter.conditions};
}

void write_back(const NativeState& state, Heap& heap, Roots& roots, Meter& meter) {
  roots.frames.truncate(static_cast<std::size_t>(state.frames_end - roots.frames.begin()));
  roots.old_frames = static_cast<Word>(state.old_frames_end - roots.frames.begin());
  heap.updated().truncate(static_cast<std::size_t>(state.updated_end - heap.updated().begin()));
  meter.left = state.left;
  meter.links = state.links;
  meter.conditions = state.conditions;
  roots.stack.truncate(state.top);
  roots.base = state.base;
  roots.old_stack = state.old_stack;
  heap.set_next_free(static_cast<Word>(place_of(state.free)));
  roots.current = state.current;
  roots.paused_tree = 0;
}

/// Hides the rest of the fuel, so that the interpreter soon stops and native code can take over.
Stop interpret_for(Word allowed, BytecodeProgram& program, Heap& heap, Roots& roots, Meter& meter) {
  const Word room = room_in(meter.left);
  const Cost hidden = cost_of(room - std::min(room, allowed), 0);
  meter.left -= hidden;
  const Stop stop = interpret(program, heap, roots, meter);
  meter.left += hidden;
  return stop;
}

} // namespace

Work Native::work_before_start() {
  const Budget::Scope* scope = Budget::Scope::current();
  const NativeUse use = scope != nullptr ? scope->host().native : NativeUse::when_hot;
  if (use == NativeUse::never) return UINT64_MAX;
  return use == NativeUse::always ? 0 : 1U << 20U;
}

std::unique_ptr<Native> Native::start(BytecodeProgram& program) {
  std::unique_ptr<NativeCode> code = make_native_code(program);
  if (!code || !code->is_usable()) return nullptr;
  return std::make_unique<Native>(program, std::move(code));
}

Native::Native(BytecodeProgram& program, std::unique_ptr<NativeCode> code)
    : program_(program), code_(std::move(code)) {}

Native::~Native() = default;

Stop Native::run_if_long(Heap& heap, Roots& roots, Meter& meter) {
  constexpr Word patience = 64;
  const Stop stop = interpret_for(patience, program_, heap, roots, meter);
  if (stop != Stop::no_room || room_in(meter.left) < meter.needed) return stop;
  return run(heap, roots, meter);
}

Stop Native::run(Heap& heap, Roots& roots, Meter& meter) {
  while (code_->is_usable()) {
    NativeState state = state_of(program_, heap, roots, meter);
    const bool has_value = code_->run(state);
    write_back(state, heap, roots, meter);
    if (has_value) return Stop::value;
    const Operation next = operation_of(program_.code()[state.address]);
    if (is_in_tree(next)) {
      roots.paused_tree = state.address;
      roots.current = next == Operation::restore ? roots.current : null_ref;
    }
    if (next == Operation::ask) return Stop::question;
    if (has_become_hot(state.address)) {
      code_->translate(state.address, profile_);
      continue;
    }
    const Stop stop = interpret_briefly(state.address, heap, roots, meter);
    if (stop != Stop::no_room || room_in(meter.left) < meter.needed) return stop;
  }
  return interpret(program_, heap, roots, meter);
}

Stop Native::interpret_briefly(CodeAddress from, Heap& heap, Roots& roots, Meter& meter) {
  if (roots.paused_tree == 0 && !code_->has(from)) {
    const Cost before = meter.left;
    const Stop stop = observe(heap, roots, meter);
    if (stop != Stop::no_room || meter.left != before) return stop;
  }
  constexpr Word least_room = 8;
  return interpret_for(std::max(least_room, meter.needed), program_, heap, roots, meter);
}

/// Interprets the current object if it is a block, and notes what comes next. It goes on through
/// partial applications, which native code would pass unseen.
Stop Native::observe(Heap& heap, Roots& roots, Meter& meter) {
  CodeAddress entry = heap.object(roots.current)[0];
  while (const std::optional<Cost> cost = cost_of_block(program_.code(), entry)) {
    const bool was_shared = is_shared(roots.current);
    const Cost before = meter.left;
    const Stop stop = interpret_for(room_in(*cost), program_, heap, roots, meter);
    if (before - meter.left != *cost) return stop; // it has not run
    const CodeAddress next =
        stop == Stop::no_room && roots.paused_tree == 0 ? heap.object(roots.current)[0] : any;
    profile_.find_or_add(std::exchange(entry, next), {}).note(next, was_shared);
    if (next != header::partial) return stop;
  }
  return Stop::no_room;
}

bool Native::has_become_hot(CodeAddress address) {
  const Operation operation = operation_of(program_.code()[address]);
  const bool can_be_translated = is_in_tree(operation) || operation == Operation::take ||
                                 operation == Operation::enter_function ||
                                 operation == Operation::enter_thunk ||
                                 operation == Operation::enter_constructor;
  if (!can_be_translated || code_->has(address)) return false;
  constexpr std::uint8_t hot = 100;
  if (address >= misses_.size()) misses_.resize(program_.code().size(), 0);
  return ++misses_[address] >= hot || work_before_start() == 0;
}

} // namespace codb::lazy
