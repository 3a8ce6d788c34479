#include "reduce/lazy/native/x86_64.hpp"

#include <cstddef>

namespace codb::lazy {

void X86Code::emit_take(CodeAddress entry) {
  const Word arity = word(entry + entry::arity);
  start_translation_of(entry);
  if (arity == 0) {
    emit_spend(cost_of(1, 0), entry);
    emit_await_value();
  }
  for (Word at = 0; at < arity; ++at) {
    mov(edx, slot(-1 - std::int64_t{at}));
    if (word(entry + take::sharing + at) != 0) or_(edx, shared_bit);
    mov(in_register(word(entry + take::first_register) + at), edx);
  }
  sub(top, arity);
  emit_branch(entry + take::tree);
}

/// A branch to a question may yet be changed, once that part of the tree is compiled.
void X86Code::emit_branch(CodeAddress branch) {
  if (operation_of(word(word(branch))) != Operation::ask) return emit_tree(word(branch));
  mov(rdx, bytecode);
  mov(address, dword[rdx + sizeof(Word) * branch]);
  emit_go_to_address();
}

/// What follows an instruction is translated along with it, up to a bound.
void X86Code::emit_tree(CodeAddress at) {
  if (has(at) || instructions_left_ == 0) return emit_go_to(at);
  --instructions_left_;
  start_translation_of(at);
  switch (operation_of(word(at))) {
  case Operation::match: return emit_match(at);
  case Operation::force: return emit_force(at);
  case Operation::restore: return emit_restore(at);
  case Operation::fire: return emit_fire(at);
  case Operation::construct: return emit_construct(at);
  case Operation::jump: return emit_branch(at + jump::target);
  default:
    emit_save(at, word(at + save::return_address), any);
    mov(rdi, state);
    inc(qword[rdi + offsetof(NativeState, conditions)]);
    emit_branch(at + save::term);
  }
}

/// Leaves it current, with its header in `address`.
void X86Code::emit_look_at_subject(CodeAddress at) {
  const Xbyak::Address subject = in_register(word(at + subject::which));
  Label look;
  Label done;
  mov(current, subject);
  L(look);
  mov(place.cvt32(), current);
  shr(place.cvt32(), 1);
  mov(address, field(0));
  test(address, address);
  jnz(done, T_SHORT);
  mov(current, field(1));
  mov(subject, current);
  jmp(look);
  L(done);
}

void X86Code::emit_match(CodeAddress at) {
  emit_look_at_subject(at);
  for (const Word guess : {match::likeliest, match::next_likeliest}) {
    const CodeAddress header = word(at + guess);
    if (header == any) continue;
    Label other;
    cmp(address, header);
    jne(other);
    for (Word held = 0; held < word(header + entry::fields); ++held) {
      mov(esi, field(1 + held));
      or_(esi, shared_bit);
      mov(in_register(word(at + match::first_field) + held), esi);
    }
    emit_branch(at + guess + 1);
    L(other);
  }

  Label constructor;
  Label neutral;
  Label otherwise;
  mov(rdi, bytecode);
  lea(r10, ptr[rdi + address.cvt64() * 4]);
  cmp(dword[r10], word_of(Opcode::enter_constructor_0_0));
  je(constructor);
  cmp(dword[r10], word_of(Opcode::enter_neutral_0_0));
  je(neutral);
  emit_save(at, at - subject::size, word(at + subject::which));
  emit_enter();
  L(constructor);
  emit_match_by_table(at, otherwise);
  L(neutral);
  or_(in_register(word(at + subject::which)), shared_bit);
  L(otherwise);
  emit_branch(at + match::otherwise);
}

/// The code is in rdi, and the constructor's header in r10.
void X86Code::emit_match_by_table(CodeAddress at, Label& otherwise) {
  Label next_field;
  Label loaded;
  mov(esi, dword[r10 + sizeof(Word) * constructor::tag]);
  sub(esi, word(at + match::first_tag));
  cmp(esi, word(at + match::tags));
  jae(otherwise);
  mov(address, dword[rdi + rsi * 4 + sizeof(Word) * (at + match::branches)]);
  test(address, address);
  jz(otherwise);
  mov(esi, dword[r10 + sizeof(Word) * entry::fields]);
  lea(rdi, ptr[words + place * 4]);
  L(next_field);
  sub(rsi, 1);
  js(loaded);
  mov(current, dword[rdi + rsi * 4 + 4]);
  or_(current, shared_bit);
  mov(dword[registers + rsi * 4 + sizeof(Word) * word(at + match::first_field)], current);
  jmp(next_field);
  L(loaded);
  emit_go_to_address();
}

void X86Code::emit_force(CodeAddress at) {
  Label evaluated;
  emit_look_at_subject(at);
  mov(rdi, bytecode);
  cmp(dword[rdi + address.cvt64() * 4], word_of(Opcode::enter_constructor_0_0));
  je(evaluated);
  emit_save(at, at + subject::size, word(at + subject::which));
  emit_enter();
  L(evaluated);
  emit_tree(at + 2 * subject::size);
}

/// The register `without` is about to be evaluated, so it is saved as null.
void X86Code::emit_save(CodeAddress at, CodeAddress return_address, Word without) {
  const Word first = word(at + tree::first_register);
  const Word live = word(at + tree::live);
  emit_spend(cost_of(live + 1, 0), at);
  for (Word saved = 0; saved < live; ++saved) {
    if (first + saved == without) xor_(esi, esi);
    else mov(esi, in_register(first + saved));
    mov(slot(saved), esi);
  }
  add(top, live);
  mov(dword[frames], Continuation::returning_to(return_address, 0).thunk);
  mov(dword[frames + 4], base.cvt32());
  add(frames, sizeof(Continuation));
  mov(base, top);
}

void X86Code::emit_restore(CodeAddress at) {
  const Word first = word(at + tree::first_register);
  const Word live = word(at + tree::live);
  sub(top, live);
  for (Word saved = 0; saved < live; ++saved) {
    if (first + saved == word(at + subject::which)) continue;
    mov(esi, slot(saved));
    mov(in_register(first + saved), esi);
  }
  or_(current, shared_bit);
  mov(in_register(word(at + subject::which)), current);
  emit_tree(at + subject::size);
}

void X86Code::emit_construct(CodeAddress at) {
  const Word fields = word(at + construct::fields);
  emit_spend(cost_of(object_size(fields), 0), at);
  mov(fresh(0), word(at + construct::header));
  for (Word held = 0; held < fields; ++held) {
    mov(esi, in_register(word(at + tree::first_register) + held));
    mov(fresh(1 + held), esi);
  }
  mov(current, free.cvt32());
  add(free, ref_to(object_size(fields)));
  emit_update();
}

} // namespace codb::lazy
