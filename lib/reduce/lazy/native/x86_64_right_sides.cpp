#include "reduce/lazy/native/x86_64.hpp"

#include <vector>

// The leaves of decision trees.
namespace codb::lazy {

/// An operand: a register of the bytecode, or an object that the right side makes.
struct X86Code::Value {
  bool is_made = false;
  Word at = 0;      ///< which register or object
  Word sharing = 0; ///< for an object. What a tree has in a register is shared, or else evaluated.
};

struct X86Code::Call {
  Value head;
  std::vector<Value> arguments; ///< in order
};

/// All that a `fire` does before its last call.
struct X86Code::RightSide {
  struct Object {
    CodeAddress make;
    std::vector<Value> fields{};
    bool is_inlined = false; ///< it is a thunk that runs at once, and so is never made
    Word offset = 0;         ///< from `free`
  };
  /// A tree that has been called, and waits for the value of one argument.
  struct Waiting {
    std::vector<Value> arguments;
    Word needed;
    CodeAddress return_address;
  };

  RegisterCache cache;
  Cost cost;
  std::vector<Object> objects{};
  std::vector<Waiting> waiting{};
  Word allocated = 0;

  [[nodiscard]] std::optional<Word> slot_of(Value value) const {
    return value.is_made ? std::nullopt : cache.slot_of(value.at);
  }
};

void X86Code::emit_fire(CodeAddress at, RegisterCache cache) {
  constexpr std::size_t most_waiting = 4;
  RightSide side{cache, cost_at(&program_.code()[at + fire::cost])};
  Call callee = read_body(at + fire::size, word(at + fire::first_local), {}, side);
  while (side.waiting.size() < most_waiting && inline_first_needed(callee, side)) {}

  emit_spend_in_tree(side.cost, at);
  emit_objects(side);
  for (const auto& [arguments, needed, return_address] : side.waiting) {
    for (Word saved = 0; saved < arguments.size(); ++saved) {
      if (saved == needed) mov(slot(saved), null_ref);
      else mov(slot(saved), emit_operand(side, arguments[saved], edx));
    }
    emit_frame(static_cast<Word>(arguments.size()), return_address);
  }

  const auto count = static_cast<Word>(callee.arguments.size());
  const std::optional<CodeAddress> known = entry_of(callee, side);
  const bool is_tree = known && starts_with(*known, Operation::take);
  if (is_tree && count <= RegisterCache::slots)
    return emit_direct_call(side, callee.arguments, *known);
  for (Word pushed = 0; pushed < count; ++pushed) {
    mov(slot(pushed), emit_operand(side, callee.arguments[count - 1 - pushed], edx));
  }
  if (const Reg32 head = emit_operand(side, callee.head, current); head != current)
    mov(current, head);
  if (count > 0) add(top, count);
  if (side.allocated > 0) add(free, ref_to(side.allocated));
  if (known && starts_with(*known, Operation::enter_constructor)) emit_return_of_constructor();
  else if (is_tree) emit_go_to(*known);
  else emit_enter();
}

/// Adds the `make`s from `at` to the right side, and returns the `call` that follows them.
X86Code::Call X86Code::read_body(CodeAddress at, Word first_local, std::vector<Value> locals,
                                 RightSide& side) {
  const auto value_at = [&](CodeAddress operand) {
    const Word local = word(operand) - first_local;
    return local < locals.size() ? locals[local] : Value{false, word(operand)};
  };
  for (; operation_of(word(at)) == Operation::make; at += make::sources + word(at + make::fields)) {
    locals.push_back({true, static_cast<Word>(side.objects.size()), word(at + make::sharing)});
    RightSide::Object& object = side.objects.emplace_back(RightSide::Object{at});
    for (Word held = 0; held < word(at + make::fields); ++held) {
      object.fields.push_back(value_at(at + make::sources + held));
    }
  }
  Call callee{value_at(at + call::head), {}};
  for (Word left_over = word(at + call::arguments); left_over-- > 0;) {
    callee.arguments.push_back(value_at(at + call::sources + left_over));
  }
  return callee;
}

std::optional<CodeAddress> X86Code::entry_of(const Call& callee, const RightSide& side) {
  if (callee.head.is_made) return word(side.objects[callee.head.at].make + make::header);
  return entry_of_constant(callee.head.at, static_cast<Word>(callee.arguments.size()));
}

/// In `f(g(x), y)`, the tree of `f` may start by evaluating its first argument. Then no thunk need
/// be made: `f` is left waiting, as if it had entered that thunk, and `callee` becomes `g(x)`.
bool X86Code::inline_first_needed(Call& callee, RightSide& side) {
  const std::optional<CodeAddress> entry = entry_of(callee, side);
  if (!entry || !starts_with(*entry, Operation::take)) return false;
  const CodeAddress root = word(*entry + take::tree);
  const bool is_match = starts_with(root, Operation::match);
  if (!is_match && !starts_with(root, Operation::force)) return false;
  const Word needed = word(root + subject::which) - word(root + tree::first_register);
  const Value thunk = callee.arguments.at(needed);
  if (!thunk.is_made || (thunk.sharing | word(*entry + take::sharing + needed)) != 0) return false;
  const CodeAddress block = word(side.objects[thunk.at].make + make::header);
  if (!starts_with(block, Operation::enter_thunk)) return false;

  const auto arity = static_cast<Word>(callee.arguments.size());
  for (Word at = 0; at < arity; ++at)
    callee.arguments[at].sharing |= word(*entry + take::sharing + at);
  side.waiting.push_back(
      {callee.arguments, needed, is_match ? root - subject::size : root + subject::size});
  side.cost += cost_of(arity + 1, 0) + cost_at(&program_.code()[block + entry::cost]);
  side.objects[thunk.at].is_inlined = true;
  std::vector<Value> fields = side.objects[thunk.at].fields;
  CodeAddress next = block + entry::sharing;
  for (Value& held : fields) held.sharing |= word(next++);
  callee = read_body(next, word(block + entry::first_register), std::move(fields), side);
  return true;
}

void X86Code::emit_objects(RightSide& side) {
  for (RightSide::Object& object : side.objects) {
    if (object.is_inlined) continue;
    object.offset = side.allocated;
    side.allocated += object_size(static_cast<Word>(object.fields.size()));
    const CodeAddress header = word(object.make + make::header);
    if (starts_with(header, Operation::stop_for_code)) { // then the `make` may yet change
      mov(rdx, bytecode);
      mov(edx, dword[rdx + sizeof(Word) * (object.make + make::header)]);
      mov(fresh(object.offset), edx);
    } else {
      mov(fresh(object.offset), header);
    }
    Word next = object.offset + 1;
    for (const Value held : object.fields) mov(fresh(next++), emit_operand(side, held, edx));
  }
}

/// Returns the register that has it, which is `scratch` unless it is in the cache.
Xbyak::Reg32 X86Code::emit_operand(const RightSide& side, Value value, const Reg32& scratch) {
  if (const auto held = side.slot_of(value)) return RegisterCache::in_slot(*held);
  if (!value.is_made) mov(scratch, in_register(value.at));
  else lea(scratch, ptr[free + (ref_to(side.objects[value.at].offset) | value.sharing)]);
  return scratch;
}

/// A call of a head with rules skips the stack and the `take`: the arguments go straight to the
/// registers of its tree. So a rule such as `less(s(m), s(n)) ~> less(m, n)` becomes a loop.
void X86Code::emit_direct_call(const RightSide& side, std::span<const Value> arguments,
                               CodeAddress entry) {
  std::array<std::optional<Reg32>, RegisterCache::slots> cached;
  for (Word at = 0; at < arguments.size(); ++at) {
    if (const auto held = side.slot_of(arguments[at]))
      cached.at(at) = RegisterCache::in_slot(*held);
  }
  emit_parallel_move(cached);
  for (Word at = 0; at < arguments.size(); ++at) {
    if (side.slot_of(arguments[at])) continue;
    static_cast<void>(emit_operand(side, arguments[at], RegisterCache::in_slot(at)));
  }

  // Only now, since a recursive call overwrites the registers that its arguments come from.
  RegisterCache cache;
  for (Word at = 0; at < arguments.size(); ++at) {
    const Word home = word(entry + take::first_register) + at;
    const Reg32 argument = RegisterCache::in_slot(at);
    const bool lacks_bit = !side.slot_of(arguments[at]);
    const bool is_used_once = word(entry + take::sharing + at) == 0;
    if (lacks_bit && !is_used_once) or_(argument, shared_bit);
    if (arguments[at].is_made || arguments[at].at != home) mov(in_register(home), argument);
    if (lacks_bit && is_used_once) or_(argument, shared_bit);
    cache.hold(at, home);
  }
  if (side.allocated > 0) add(free, ref_to(side.allocated));
  emit_branch(entry + take::tree, cache);
}

/// Gives each slot of the cache that has a source the value that this source has now.
void X86Code::emit_parallel_move(std::span<std::optional<Reg32>> sources) {
  const auto waits = [](const std::optional<Reg32>& source) { return source.has_value(); };
  while (std::ranges::any_of(sources, waits)) {
    bool has_moved = false;
    Reg32 blocked;
    for (Word at = 0; at < sources.size(); ++at) {
      std::optional<Reg32>& source = sources[at];
      const Reg32 target = RegisterCache::in_slot(at);
      if (!source) continue;
      if (*source != target && std::ranges::count(sources, std::optional(target)) > 0) {
        blocked = target;
        continue;
      }
      if (*source != target) mov(target, *source);
      source.reset();
      has_moved = true;
    }
    if (has_moved) continue;
    mov(eax, blocked); // breaks a cycle
    std::ranges::replace(sources, std::optional(blocked), std::optional(eax));
  }
}

void X86Code::emit_construct(CodeAddress at) {
  const Word fields = word(at + construct::fields);
  emit_spend_in_tree(cost_of(object_size(fields), 0), at);
  mov(fresh(0), word(at + construct::header));
  for (Word held = 0; held < fields; ++held) {
    mov(edx, in_register(word(at + tree::first_register) + held));
    mov(fresh(1 + held), edx);
  }
  mov(current, free.cvt32());
  add(free, ref_to(object_size(fields)));
  emit_return_of_constructor();
}

/// As `emit_update`, but a constructor need not be entered again to find that it is a value.
void X86Code::emit_return_of_constructor() {
  Label next_frame;
  Label thunk;
  L(next_frame);
  mov(address, dword[frames - 8]);
  test(address, shared_bit);
  jnz(thunk);
  shr(address, 1);
  jz(leave_with_value_);
  mov(base.cvt32(), dword[frames - 4]);
  sub(frames, sizeof(Continuation));
  Label old_frame;
  cmp(frames, old_frames_end);
  jb(old_frame, T_SHORT);
  emit_go_to_address();
  L(old_frame);
  emit_lowering_of_marks();
  emit_go_to_address();

  L(thunk);
  emit_update_by_thunk(nullptr);
  cmp(address, first_old);
  jb(next_frame);
  emit_remember(address);
  emit_lowering_of_marks();
  jmp(next_frame);
}

} // namespace codb::lazy
