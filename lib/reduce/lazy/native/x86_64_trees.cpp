#include "reduce/lazy/native/x86_64.hpp"

#include <cstddef>

// Decision trees. Between their instructions, rax and rdx are scratch, and a RegisterCache says
// what the other free registers hold.
namespace codb::lazy {

/// For a tree's instruction, a `take` or a constructor's entry.
void X86Code::translate_tree(CodeAddress at) {
  start_translation_of(at);
  switch (operation_of(word(at))) {
  case Operation::take: emit_take(at); break;
  case Operation::enter_constructor: emit_return_of_constructor(); break;
  default: emit_tree(at, {});
  }
}

void X86Code::emit_take(CodeAddress entry) {
  const Word arity = word(entry + entry::arity);
  if (arity == 0) {
    emit_spend(cost_of(1, 0), entry);
    emit_await_value();
  }
  RegisterCache cache;
  for (Word at = 0; at < arity; ++at) {
    const Word home = word(entry + take::first_register) + at;
    const bool is_cached = at < RegisterCache::slots;
    const bool is_used_once = word(entry + take::sharing + at) == 0;
    const Reg32 argument = is_cached ? RegisterCache::in_slot(at) : edx;
    mov(argument, slot(-1 - std::int64_t{at}));
    if (is_used_once) mov(in_register(home), argument);
    or_(argument, shared_bit);
    if (!is_used_once) mov(in_register(home), argument);
    if (is_cached) cache.hold(at, home);
  }
  sub(top, arity);
  emit_branch(entry + take::tree, cache);
}

/// A branch to a question may yet be changed, once that part of the tree is compiled.
void X86Code::emit_branch(CodeAddress branch, RegisterCache cache) {
  if (operation_of(word(word(branch))) != Operation::ask) return emit_tree(word(branch), cache);
  mov(rdx, bytecode);
  mov(address, dword[rdx + sizeof(Word) * branch]);
  emit_go_to_address();
}

/// What follows an instruction is translated along with it, up to a bound. It may be translated
/// again for another cache (basic block versioning), so that a loop keeps its values in registers
/// wherever it was first entered.
void X86Code::emit_tree(CodeAddress at, RegisterCache cache) {
  const std::size_t most_versions = getSize() < ExecutableMemory::size / 8 ? 3 : 1;
  const auto [first, end] = versions_.equal_range(at);
  for (auto version = first; version != end; ++version) {
    if (version->second.cache == cache) return jmp(version->second.start);
  }
  if (instructions_left_ == 0 || versions_.count(at) >= most_versions) {
    return first == end ? emit_go_to(at) : emit_jump_to_version(std::prev(end)->second, cache);
  }
  --instructions_left_;
  const TreeVersion version{getCurr(), cache};
  if (first == end) {
    static_cast<void>(out_of_line([this, at, version] {
      if (has(at)) return;
      start_translation_of(at);
      emit_jump_to_version(version, {});
    }));
  }
  versions_.emplace(at, version);
  switch (operation_of(word(at))) {
  case Operation::match: return emit_match(at, cache);
  case Operation::force: return emit_force(at, cache);
  case Operation::restore: return emit_restore(at);
  case Operation::calculate: return emit_calculate(at, cache);
  case Operation::compare: return emit_compare(at);
  case Operation::fire: return emit_fire(at, cache);
  case Operation::construct: return emit_construct(at);
  case Operation::jump: return emit_branch(at + jump::target, cache);
  default:
    emit_save(at, word(at + save::return_address), any);
    mov(rax, state);
    inc(qword[rax + offsetof(NativeState, conditions)]);
    emit_branch(at + save::term, cache);
  }
}

void X86Code::emit_jump_to_version(const TreeVersion& version, RegisterCache cache) {
  for (Word place_in_cache = 0; place_in_cache < RegisterCache::slots; ++place_in_cache) {
    const Word wanted = version.cache.held_in(place_in_cache);
    if (wanted == any || wanted == cache.held_in(place_in_cache)) continue;
    mov(RegisterCache::in_slot(place_in_cache), in_register(wanted));
    or_(RegisterCache::in_slot(place_in_cache), shared_bit);
  }
  jmp(version.start);
}

Xbyak::Reg32 X86Code::emit_caching_of(Word which, RegisterCache& cache) {
  if (const auto held = cache.slot_of(which)) return RegisterCache::in_slot(*held);
  const Word chosen = cache.slot_of(any).value_or(RegisterCache::last_slot);
  const Reg32 copy = RegisterCache::in_slot(chosen);
  cache.hold(chosen, which);
  mov(copy, in_register(which));
  or_(copy, shared_bit);
  return copy;
}

/// The subject is an indirection.
void X86Code::emit_follow(CodeAddress at, const Reg32& subject, const Label& again) {
  mov(subject, word_of_shared(subject, 1));
  or_(subject, shared_bit);
  mov(in_register(word(at + subject::which)), subject);
  jmp(again);
}

/// The subject is a thunk. Its copy in the cache is no use, since it may be unshared.
void X86Code::emit_evaluation(CodeAddress at, CodeAddress return_address) {
  emit_save(at, return_address, word(at + subject::which));
  mov(current, in_register(word(at + subject::which)));
  emit_enter();
}

/// Those of the bytecode, and those of its table that have been met if they are few. Only a case
/// that has been met has been compiled.
std::vector<X86Code::Guess> X86Code::guesses_of(CodeAddress at) const {
  constexpr std::size_t most_guesses = 8;
  const auto has_been_met = [&](Guess guess) {
    return word(guess.branch) != 0 && !starts_with(word(guess.branch), Operation::ask);
  };
  std::vector<Guess> guesses;
  for (const Word guess : {match::likeliest, match::next_likeliest}) {
    if (word(at + guess) != any) guesses.push_back({word(at + guess), at + guess + 1});
  }
  const std::size_t in_bytecode = guesses.size();
  const Word tags = word(at + match::tags);
  for (Word tag = tags; tag-- > 0;) {
    const CodeAddress branch = at + match::branches + tag;
    if (const Guess guess{word(branch + tags), branch}; has_been_met(guess))
      guesses.push_back(guess);
  }
  if (guesses.size() > most_guesses) guesses.resize(in_bytecode);
  std::ranges::stable_partition(guesses, has_been_met);
  return guesses;
}

void X86Code::emit_match(CodeAddress at, RegisterCache cache) {
  const Reg32 subject = emit_caching_of(word(at + subject::which), cache);
  const std::vector<Guess> guesses = guesses_of(at);
  Label again;
  L(again);
  if (!guesses.empty()) {
    Label other;
    cmp(word_of_shared(subject, 0), guesses.front().header);
    jne(other);
    emit_guessed_case(at, guesses.front(), cache);
    L(other);
  }

  std::deque<Label> cases(guesses.size());
  Label indirection;
  Label constructor;
  Label neutral;
  Label otherwise;
  mov(address, word_of_shared(subject, 0));
  for (std::size_t guess = 1; guess < guesses.size(); ++guess) {
    cmp(address, guesses[guess].header);
    je(cases[guess]);
  }
  test(address, address);
  jz(indirection);
  mov(rax, bytecode);
  cmp(dword[rax + address.cvt64() * 4], word_of(Opcode::enter_constructor_0_0));
  je(constructor);
  cmp(dword[rax + address.cvt64() * 4], word_of(Opcode::enter_neutral_0_0));
  je(neutral);
  emit_evaluation(at, at - subject::size);
  L(indirection);
  emit_follow(at, subject, again);
  for (std::size_t guess = 1; guess < guesses.size(); ++guess) {
    L(cases[guess]);
    emit_guessed_case(at, guesses[guess], cache);
  }
  L(constructor);
  emit_match_by_table(at, subject, otherwise);
  L(neutral);
  mov(in_register(word(at + subject::which)), subject);
  L(otherwise);
  emit_branch(at + match::otherwise, cache);
}

/// The last field takes the subject's place in the cache, since a walk mostly goes on with that.
void X86Code::emit_guessed_case(CodeAddress at, Guess guess, RegisterCache cache) {
  const Word subjects_slot = cache.slot_of(word(at + subject::which)).value();
  const Word fields = word(guess.header + entry::fields);
  for (Word held = 0; held < fields; ++held) {
    const Word home = word(at + match::first_field) + held;
    const auto chosen = held + 1 == fields ? subjects_slot : cache.slot_of(any);
    const Reg32 copy = chosen ? RegisterCache::in_slot(*chosen) : edx;
    mov(copy, word_of_shared(RegisterCache::in_slot(subjects_slot), 1 + held));
    if (held + 1 < fields) {
      or_(copy, shared_bit);
    } else { // a field nearly always has the bit, and a test does not delay the next load
      Label& has_bit = new_label();
      test(copy.cvt8(), shared_bit);
      jz(out_of_line([this, copy, &has_bit] {
        or_(copy, shared_bit);
        jmp(has_bit);
      }));
      L(has_bit);
    }
    mov(in_register(home), copy);
    if (chosen) cache.hold(*chosen, home);
  }
  emit_branch(guess.branch, cache);
}

/// The code is in rax, and the constructor's header in `address`. The cache lasts only on the way
/// to `otherwise`.
void X86Code::emit_match_by_table(CodeAddress at, const Reg32& subject, Label& otherwise) {
  Label next_field;
  Label loaded;
  mov(edx, dword[rax + address.cvt64() * 4 + sizeof(Word) * constructor::tag]);
  sub(edx, word(at + match::first_tag));
  cmp(edx, word(at + match::tags));
  jae(otherwise);
  mov(address, dword[rax + rdx * 4 + sizeof(Word) * (at + match::branches)]);
  test(address, address);
  jz(otherwise);
  lea(rdi, ptr[words + subject.cvt64() * 2 - 2]);
  mov(esi, dword[rdi]);
  mov(esi, dword[rax + rsi * 4 + sizeof(Word) * entry::fields]);
  L(next_field);
  sub(rsi, 1);
  js(loaded);
  mov(eax, dword[rdi + rsi * 4 + 4]);
  or_(eax, shared_bit);
  mov(dword[registers + rsi * 4 + sizeof(Word) * word(at + match::first_field)], eax);
  jmp(next_field);
  L(loaded);
  emit_go_to_address();
}

void X86Code::emit_force(CodeAddress at, RegisterCache cache) {
  const Reg32 subject = emit_caching_of(word(at + subject::which), cache);
  Label again;
  Label evaluated;
  Label no_constructor;
  Label indirection;
  Label neutral;
  L(again);
  mov(address, word_of_shared(subject, 0));
  mov(rax, bytecode);
  cmp(dword[rax + address.cvt64() * 4], word_of(Opcode::enter_constructor_0_0));
  jne(no_constructor);
  L(evaluated);
  emit_tree(at + 2 * subject::size, cache);

  L(no_constructor);
  cmp(address, header::number);
  je(evaluated);
  test(address, address);
  jz(indirection);
  cmp(dword[rax + address.cvt64() * 4], word_of(Opcode::enter_neutral_0_0));
  je(neutral);
  emit_evaluation(at, at + subject::size);
  L(indirection);
  emit_follow(at, subject, again);
  L(neutral);
  mov(in_register(word(at + subject::which)), subject);
  jmp(evaluated);
}

/// The register `without` is about to be evaluated, so it is saved as null.
void X86Code::emit_save(CodeAddress at, CodeAddress return_address, Word without) {
  const Word first = word(at + tree::first_register);
  const Word live = word(at + tree::live);
  emit_spend_in_tree(cost_of(live + 1, 0), at);
  for (Word saved = 0; saved < live; ++saved) {
    if (first + saved == without) {
      mov(slot(saved), null_ref);
    } else {
      mov(eax, in_register(first + saved));
      mov(slot(saved), eax);
    }
  }
  emit_frame(live, return_address);
}

/// Once `saved` registers have been written above the top of the stack.
void X86Code::emit_frame(Word saved, CodeAddress return_address) {
  add(top, saved);
  mov(dword[frames], Continuation::returning_to(return_address, 0).thunk);
  mov(dword[frames + 4], base.cvt32());
  add(frames, sizeof(Continuation));
  mov(base, top);
}

void X86Code::emit_restore(CodeAddress at) {
  const Word first = word(at + tree::first_register);
  const Word live = word(at + tree::live);
  const Word which = word(at + subject::which);
  sub(top, live);
  for (Word saved = 0; saved < live; ++saved) {
    if (first + saved == which) continue;
    mov(edx, slot(saved));
    mov(in_register(first + saved), edx);
  }
  RegisterCache cache;
  cache.hold(0, which);
  or_(current, shared_bit);
  mov(RegisterCache::in_slot(0), current);
  mov(in_register(which), current);
  emit_tree(at + subject::size, cache);
}

} // namespace codb::lazy
