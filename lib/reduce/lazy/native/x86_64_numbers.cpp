#include "reduce/lazy/equality.hpp"
#include "reduce/lazy/native/x86_64.hpp"

#include <bit>
#include <utility>

// The instructions `calculate` and `compare`. The top of the stack of numbers is in rax, and the
// rest in the red zone below rsp. An operation has its left operand in rax and its right in rcx.
namespace codb::lazy {

Xbyak::Label& X86Code::label_to_ask(CodeAddress question) {
  Label& ask = new_label();
  static_cast<void>(out_of_line([this, question, &ask] {
    L(ask);
    mov(address, question);
    jmp(leave_);
  }));
  return ask;
}

void X86Code::emit_calculate(CodeAddress at, RegisterCache cache) {
  using Kind = NumberStep::Kind;
  constexpr std::size_t red_zone = 128;
  static_assert(NumberStep::deepest_stack * sizeof(std::int64_t) <= red_zone);
  const CodeAddress question = word(at + calculate::ask);
  const CodeAddress branches = question + ask::branches;
  Label& ask = label_to_ask(question);
  if (const Word room = word(at + calculate::room); room > 0)
    emit_spend_in_tree(cost_of(room, 0), at);
  cache.hold(RegisterCache::last_slot, any);

  std::size_t depth = 0;
  const auto top_in_memory = [&] { return qword[rsp - sizeof(std::int64_t) * depth]; };
  const auto push_to = [&](const Reg64& to, NumberStep leaf) {
    if (leaf.kind == Kind::load) emit_load_of_number(to, leaf.which(), cache, ask);
    else mov(to, static_cast<std::uint64_t>(leaf.operand));
  };
  const auto is_binary = [](NumberStep step) {
    return step.kind == Kind::operate || step.kind == Kind::compare;
  };
  for (at += calculate::steps;; at += NumberStep::size) {
    NumberStep step = NumberStep::at(&program_.code()[at]);
    if (step.kind == Kind::load || step.kind == Kind::literal) {
      const NumberStep next = NumberStep::at(&program_.code()[at + NumberStep::size]);
      if (!is_binary(next)) {
        if (depth > 0) mov(top_in_memory(), rax);
        ++depth;
        push_to(rax, step);
        continue;
      }
      // A right operand that is a leaf never goes on the stack.
      at += NumberStep::size;
      if (step.kind == Kind::literal && next.kind == Kind::operate &&
          emit_operation_with(next.op(), step.operand, ask)) {
        continue;
      }
      push_to(rcx, std::exchange(step, next));
    } else if (is_binary(step)) {
      --depth;
      mov(rcx, rax);
      mov(rax, top_in_memory());
    }
    switch (step.kind) {
    case Kind::operate: emit_operation(step.op(), ask); break;
    case Kind::check_natural:
      test(rax, rax);
      js(ask);
      break;
    case Kind::store:
      emit_box(step.which());
      depth = 0;
      break;
    case Kind::compare: return emit_comparison(step.relation(), branches, cache);
    case Kind::choose: return emit_choice(at + NumberStep::size, step.which(), branches, cache);
    default: return emit_branch(branches, cache);
    }
  }
}

void X86Code::emit_load_of_number(const Reg64& to, Word which, RegisterCache cache, Label& ask) {
  const auto held = cache.slot_of(which);
  const Reg32 number = held ? RegisterCache::in_slot(*held) : edx;
  if (!held) {
    mov(number, in_register(which));
    or_(number, shared_bit);
  }
  emit_unbox(to, number, ask);
}

/// As `number_at`, for a shared reference.
void X86Code::emit_unbox(const Reg64& to, const Reg32& number, Label& ask) {
  Label& done = new_label();
  cmp(word_of_shared(number, 0), header::number);
  jne(out_of_line([this, to, number, &done, &ask] {
    const auto load_half = [&](const Reg32& half, Word at) {
      mov(half, word_of_shared(number, at));
      or_(half, shared_bit);
      mov(half, word_of_shared(half, 1));
    };
    cmp(word_of_shared(number, 0), header::wide_number);
    jne(ask);
    load_half(to.cvt32(), 1);
    load_half(edx, 2);
    shl(to, 32);
    or_(to, rdx);
    jmp(done);
  }));
  movsxd(to, word_of_shared(number, 1));
  L(done);
}

/// As `box_number`.
void X86Code::emit_box(Word which) {
  Label& done = new_label();
  mov(fresh(0), header::number);
  mov(fresh(1), eax);
  movsxd(rdx, eax);
  cmp(rdx, rax);
  jne(out_of_line([this, &done] {
    shr(rax, 32);
    mov(fresh(2), header::number);
    mov(fresh(3), eax);
    mov(fresh(4), header::wide_number);
    lea(edx, ptr[free + ref_to(2)]);
    mov(fresh(5), edx);
    mov(fresh(6), free.cvt32());
    lea(edx, ptr[free + shared(ref_to(4))]);
    add(free, ref_to(most_words_in_number));
    jmp(done);
  }));
  lea(edx, ptr[free + shared_bit]);
  add(free, ref_to(2));
  L(done);
  mov(in_register(which), edx);
}

void X86Code::emit_operation(Expression::Op op, Label& ask) {
  switch (op) {
  case Expression::Op::add: add(rax, rcx); break;
  case Expression::Op::subtract: sub(rax, rcx); break;
  case Expression::Op::multiply: imul(rax, rcx); break;
  default: return emit_division(op, ask);
  }
  jo(ask);
}

/// False if this right operand has no short cut.
bool X86Code::emit_operation_with(Expression::Op op, std::int64_t literal, Label& ask) {
  if (literal < 0 || literal > INT32_MAX) return false;
  const auto small = static_cast<Word>(literal);
  switch (op) {
  case Expression::Op::add: add(rax, small); break;
  case Expression::Op::subtract: sub(rax, small); break;
  case Expression::Op::multiply: imul(rax, rax, static_cast<int>(small)); break;
  default: // a shift rounds down, as `/` does
    if (!std::has_single_bit(small)) return false;
    if (op == Expression::Op::divide) sar(rax, std::countr_zero(small));
    else and_(eax, small - 1);
    return true;
  }
  jo(ask);
  return true;
}

void X86Code::emit_division(Expression::Op op, Label& ask) {
  Label general;
  Label done;
  // The divisors 0 and -1 may trap.
  lea(rdx, ptr[rcx + 1]);
  cmp(rdx, 1);
  jbe(ask);
  mov(rdx, rax);
  or_(rdx, rcx);
  shr(rdx, 32);
  jnz(general, T_SHORT);
  div(ecx); // far quicker on some processors
  jmp(done, T_SHORT);

  L(general);
  cqo();
  idiv(rcx);
  // That has rounded up if there is a remainder whose sign is not the divisor's.
  test(rdx, rdx);
  jz(done, T_SHORT);
  xor_(rdx, rcx);
  Label rounded_up;
  js(rounded_up, T_SHORT);
  xor_(rdx, rcx);
  jmp(done, T_SHORT);
  L(rounded_up);
  xor_(rdx, rcx);
  add(rdx, rcx);
  dec(rax);
  L(done);
  if (op == Expression::Op::remainder) mov(rax, rdx);
}

void X86Code::emit_comparison(Relation relation, CodeAddress branches, RegisterCache cache) {
  Label no;
  cmp(rax, rcx);
  switch (relation) {
  case Relation::equal: jne(no); break;
  case Relation::unequal: je(no); break;
  case Relation::less: jge(no); break;
  case Relation::at_most: jg(no); break;
  case Relation::greater: jle(no); break;
  case Relation::at_least: jl(no); break;
  }
  emit_branch(branches + 1, cache);
  L(no);
  emit_branch(branches, cache);
}

/// As `branch_for_equality`.
void X86Code::emit_compare(CodeAddress at) {
  const CodeAddress branches = word(at + compare::ask) + ask::branches;
  Label& ask = label_to_ask(word(at + compare::ask));
  Label& look = new_label();
  Label numbers;
  Label no;
  Label yes;
  mov(esi, in_register(word(at + compare::left)));
  mov(edi, in_register(word(at + compare::right)));
  mov(ecx, compare::most_links);
  mov(r10, bytecode);
  L(look);
  for (const auto& [side, header] : {std::pair{esi, eax}, std::pair{edi, edx}}) {
    or_(side, shared_bit);
    mov(header, word_of_shared(side, 0));
    test(header, header);
    jz(out_of_line([this, indirection = side, &look] {
      mov(indirection, word_of_shared(indirection, 1));
      jmp(look);
    }));
  }
  for (const Reg64& header : {rax, rdx}) {
    cmp(dword[r10 + header * 4], word_of(Opcode::enter_constructor_0_0));
    jne(numbers);
  }
  cmp(eax, edx);
  jne(no);
  cmp(esi, edi);
  je(yes);
  cmp(dword[r10 + rax * 4 + sizeof(Word) * entry::fields], 1);
  jb(yes);
  ja(ask);
  mov(esi, word_of_shared(esi, 1));
  mov(edi, word_of_shared(edi, 1));
  dec(ecx);
  jnz(look);
  jmp(ask);

  L(numbers);
  emit_unbox(rax, esi, ask);
  emit_unbox(rcx, edi, ask);
  cmp(rax, rcx);
  je(yes);
  L(no);
  emit_branch(branches, {});
  L(yes);
  emit_branch(branches + 1, {});
}

/// A binary search, unrolled.
void X86Code::emit_choice(CodeAddress literals, Word count, CodeAddress branches,
                          RegisterCache cache) {
  struct Range {
    Word low = 0;
    Word high = 0;
    Label start;
  };
  std::deque<Range> ranges(1);
  std::deque<Label> cases(count);
  Label otherwise;
  const auto label_for = [&](Word low, Word high) -> Label& {
    if (low == high) return otherwise;
    Range& range = ranges.emplace_back();
    range.low = low;
    range.high = high;
    return range.start;
  };
  for (ranges.front().high = count; !ranges.empty(); ranges.pop_front()) {
    auto& [low, high, start] = ranges.front();
    const Word middle = (low + high) / 2;
    const NumberStep literal =
        NumberStep::at(&program_.code()[literals + middle * NumberStep::size]);
    L(start);
    mov(rcx, static_cast<std::uint64_t>(literal.operand));
    cmp(rax, rcx);
    je(cases[middle]);
    if (count == 1) break;
    jl(label_for(low, middle));
    jmp(label_for(middle + 1, high));
  }
  L(otherwise);
  emit_branch(branches, cache);
  for (Word at = 0; at < count; ++at) {
    L(cases[at]);
    emit_branch(branches + 1 + at, cache);
  }
}

} // namespace codb::lazy
