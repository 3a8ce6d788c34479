#include "reduce/lazy/native/x86_64.hpp"

// Most calls go to one or two blocks nearly every time. Testing for those is quicker than a jump
// through the table, and lets their code follow in line, where it knows what has just been pushed.
namespace codb::lazy {
namespace {

// Percentages.
constexpr Word least_share_guessed = 15; ///< of the runs of the block before
constexpr Word least_share_inlined = 20; ///< of the runs of the whole translation
constexpr Word trust_in_each_block = 80; ///< a profile is short, so a long path is less sure

} // namespace

/// Enters the current object, which the block at `entry` has called.
void X86Code::emit_enter_after(CodeAddress entry, Known known) {
  const BlockProfile* seen = known.share == 0 ? nullptr : profile_->find(entry);
  if (seen == nullptr) return emit_enter();

  Label look;
  L(look);
  mov(place.cvt32(), current);
  shr(place.cvt32(), 1);
  mov(address, field(0));
  for (const auto [header, times] : seen->successors()) {
    const Word share = times * 100 / seen->runs();
    if (share < least_share_guessed || !cost_of_block(program_.code(), header)) {
      continue;
    }
    Known here = known;
    here.share = known.share * share / 100;
    cmp(address, header);
    if (!is_worth_inlining(header, here) && has(header)) {
      je(targets_[header]);
      continue;
    }
    Label other;
    jne(other);
    emit_successor(header, here);
    L(other);
  }
  Label follow;
  test(address, address);
  jz(follow, T_SHORT);
  emit_go_to_address();
  L(follow);
  mov(current, field(1));
  jmp(look);
}

bool X86Code::is_worth_inlining(CodeAddress entry, Known known) const {
  constexpr Word most_room = 32; // which bounds the size of its code
  if (blocks_left_ == 0 || known.share < least_share_inlined) return false;
  const std::optional<Cost> cost = cost_of_block(program_.code(), entry);
  return cost && room_in(*cost) <= most_room;
}

/// Goes on to the current object, whose header is known.
void X86Code::emit_successor(CodeAddress entry, Known known) {
  if (!is_worth_inlining(entry, known)) return emit_go_to(entry);
  --blocks_left_;
  known.share = known.share * trust_in_each_block / 100;
  if (entry == header::partial) emit_partial(known);
  else emit_entry(entry, known);
}

void X86Code::emit_partial(Known known) {
  if (known.waiting == 0) {
    cmp(top, base);
    je(update_);
  }
  emit_spend(cost_of(1, 0), header::partial);
  and_(current, shared_bit);
  mov(edi, field(2));
  or_(edi, current);
  mov(slot(0), edi);
  inc(top);
  or_(current, field(1));
  emit_enter_after(header::partial, {std::max<Word>(known.waiting, 1) + 1, true, known.share});
}

} // namespace codb::lazy
