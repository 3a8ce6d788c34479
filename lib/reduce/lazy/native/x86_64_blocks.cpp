#include "reduce/lazy/native/x86_64.hpp"

#include <vector>

namespace codb::lazy {

/// A register of the bytecode is never filled: its value is fetched from where it comes from.
struct X86Code::Local {
  enum class Source : std::uint8_t { field, argument, made, in_register, in_spare };

  Source source;
  Word at; ///< which field, argument, fresh word, register or spare
  Word sharing = 0;
  bool takes_holders_bit = false; ///< which is then in `current`
  CodeAddress header = any;       ///< if it is made here
};

class X86Code::Locals {
public:
  explicit Locals(Word first_register) : first_(first_register) {}

  void add(Local local) { locals_.push_back(local); }
  [[nodiscard]] Local operator[](Word which) const {
    return which - first_ < locals_.size() ? locals_[which - first_]
                                           : Local{Local::Source::in_register, which};
  }
  void move(Word which, Local to) {
    locals_[which - first_] = to;
    if (to.source == Local::Source::in_spare) spares_used_.at(to.at) = true;
  }
  /// The spares are esi and edi.
  [[nodiscard]] bool uses_spare(Word spare) const { return spares_used_.at(spare); }
  /// The register of an argument. They come after the fields.
  [[nodiscard]] Word of_argument(Word argument) const { return first_ + fields + argument; }

  Word fields = 0;

private:
  Word first_;
  std::vector<Local> locals_;
  std::array<bool, 2> spares_used_{};
};

void X86Code::emit_load(const Reg32& to, const Local& local) {
  switch (local.source) {
  case Local::Source::made: return lea(to, ptr[free + (ref_to(local.at) | local.sharing)]);
  case Local::Source::field: mov(to, field(1 + local.at)); break;
  case Local::Source::argument: mov(to, slot(-1 - std::int64_t{local.at})); break;
  case Local::Source::in_register: mov(to, in_register(local.at)); break;
  case Local::Source::in_spare: mov(to, local.at == 0 ? esi : edi); break;
  }
  if (local.sharing != 0) or_(to, shared_bit);
  else if (local.takes_holders_bit) or_(to, current);
}

void X86Code::emit_block(CodeAddress entry) {
  start_translation_of(entry);
  emit_entry(entry, {.share = 100});
}

void X86Code::emit_entry(CodeAddress entry, Known known) {
  const Word fields = word(entry + entry::fields);
  const Word arity = word(entry + entry::arity);
  Locals locals(word(entry + entry::first_register));
  locals.fields = fields;
  for (Word at = 0; at < fields + arity; ++at) {
    const Word sharing = word(entry + entry::sharing + at);
    locals.add(at < fields ? Local{Local::Source::field, at, sharing, arity > 0}
                           : Local{Local::Source::argument, at - fields, sharing});
  }

  if (known.waiting < arity) {
    Label& start = new_label();
    L(start);
    lea(rsi, ptr[base + arity]);
    cmp(top, rsi);
    jb(out_of_line([this, &start] { emit_too_few_arguments(start); }));
  }
  // With an argument waiting there is no update on the way here, so the top stays the same.
  if (arity > 0 && known.has_top_argument) {
    const Word first = locals.of_argument(0);
    locals.move(first, {Local::Source::in_spare, 1, locals[first].sharing});
  }
  emit_spend(cost_at(&program_.code()[entry + entry::cost]), entry);
  if (arity > 0 && fields > 0) and_(current, shared_bit);
  emit_body(entry + entry::sharing + fields + arity, locals, entry, known);
}

/// As a thunk's value, the function is entered again straight after the update.
void X86Code::emit_too_few_arguments(Label& start) {
  Label other_frame;
  mov(address, header::partial);
  cmp(top, base);
  jne(wrap_arguments_);
  emit_update_by_thunk(&other_frame);
  jmp(start);
  L(other_frame);
  jmp(update_);
}

/// Any number of `make`s, and a `call`.
void X86Code::emit_body(CodeAddress at, Locals& locals, CodeAddress entry, Known known) {
  const Word arity = word(entry + entry::arity);
  const bool is_thunk = arity == 0;
  Word allocated = 0;
  for (; operation_of(word(at)) == Operation::make; at += make::sources + word(at + make::fields)) {
    const CodeAddress header = word(at + make::header);
    locals.add({Local::Source::made, allocated, word(at + make::sharing), false, header});
    if (operation_of(word(header)) == Operation::stop_for_code) { // then the `make` may yet change
      mov(rdx, bytecode);
      mov(edx, dword[rdx + sizeof(Word) * (at + make::header)]);
      mov(fresh(allocated), edx);
    } else {
      mov(fresh(allocated), header);
    }
    for (Word held = 0; held < word(at + make::fields); ++held) {
      emit_load(edx, locals[word(at + make::sources + held)]);
      mov(fresh(allocated + 1 + held), edx);
    }
    allocated += object_size(word(at + make::fields));
  }

  const Local head = locals[word(at + call::head)];
  emit_load(r10d, head);
  emit_pushes(at, locals, arity);
  if (is_thunk) { // only now, since it overwrites the thunk
    const BlockProfile* seen = profile_->find(entry);
    emit_await_value(seen == nullptr || seen->is_mostly_shared());
  }
  if (allocated > 0) add(free, ref_to(allocated));
  const Word pushed = word(at + call::arguments);
  if (pushed != arity) lea(top, ptr[top + static_cast<std::size_t>(std::int64_t{pushed} - arity)]);
  mov(current, r10d);

  const Word left_over = is_thunk ? 0 : std::max(known.waiting, arity) - arity;
  const Known after{left_over + pushed, pushed > 0, known.share};
  const auto constant =
      head.source == Local::Source::in_register ? entry_of_constant(head.at, pushed) : std::nullopt;
  if (constant) return emit_successor(*constant, after);
  if (!cost_of_block(program_.code(), head.header)) {
    return emit_enter_after(entry, after);
  }
  mov(place.cvt32(), current);
  shr(place.cvt32(), 1);
  emit_successor(head.header, after);
}

/// The new arguments overwrite the old, so one that is still wanted is moved out of the way. The
/// last to be pushed is left in edi too.
void X86Code::emit_pushes(CodeAddress call, Locals& locals, Word arity) {
  const std::span sources(&program_.code()[call] + call::sources, word(call + call::arguments));
  for (Word at = 0; at < sources.size(); ++at) {
    const Local value = locals[sources[at]];
    const bool is_last = at + 1 == sources.size();
    bool is_in_place = false;
    if (at < arity) {
      const Word overwritten = locals.of_argument(arity - 1 - at);
      const auto later = sources.subspan(at + 1);
      is_in_place = sources[at] == overwritten && value.sharing == 0;
      if (sources[at] != overwritten && std::ranges::find(later, overwritten) != later.end()) {
        emit_set_aside(overwritten, locals);
      }
    }
    const Reg32 through = is_last ? edi : edx;
    if (is_last || !is_in_place) emit_load(through, value);
    if (!is_in_place) mov(slot(std::int64_t{at} - arity), through);
  }
}

void X86Code::emit_set_aside(Word argument, Locals& locals) {
  const Local value = locals[argument];
  if (value.source != Local::Source::argument) return;
  for (const Word spare : {0U, 1U}) {
    if (locals.uses_spare(spare)) continue;
    emit_load(spare == 0 ? esi : edi, value);
    return locals.move(argument, {Local::Source::in_spare, spare});
  }
  emit_load(edx, value);
  mov(in_register(argument), edx);
  locals.move(argument, {Local::Source::in_register, argument});
}

/// If the register is the home of a constant function, whose header never changes again.
std::optional<CodeAddress> X86Code::entry_of_constant(Word home, Word arguments) {
  const auto* found = std::ranges::lower_bound(program_.constants(), home, {}, &Constant::home);
  if (found == program_.constants().end() || found->home != home ||
      found->header < header::first_block) {
    return std::nullopt;
  }
  CodeAddress entry = found->header;
  if (operation_of(word(entry)) == Operation::relocate) entry = word(entry + stub::link);
  const Operation operation = operation_of(word(entry));
  // The object may still have the stub as its header, so it must not become a value this way.
  const bool is_fixed =
      (operation == Operation::enter_function && word(entry + entry::arity) <= arguments) ||
      operation == Operation::enter_constructor ||
      (operation == Operation::take && word(entry + entry::arity) > 0);
  return is_fixed ? std::optional(entry) : std::nullopt;
}

} // namespace codb::lazy
