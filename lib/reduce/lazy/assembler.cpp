#include "reduce/lazy/assembler.hpp"

#include "base/ablation.hpp"

namespace codb::lazy {
namespace {

Word entry_opcode(Word arity, Word fields, Word first_register) {
  if (arity > most_unrolled_arguments || fields > most_unrolled_fields || first_register != 0) {
    return word_of(arity == 0 ? Opcode::enter_thunk_0_any : Opcode::enter_function_any_any);
  }
  return word_of(Opcode::enter_thunk_0_0, arity * (most_unrolled_fields + 1) + fields);
}

Word make_opcode(Word fields) {
  return fields > most_unrolled_fields ? word_of(Opcode::make_0_any)
                                       : word_of(Opcode::make_0_0, fields);
}

Word call_opcode(Word arguments, Word head) {
  constexpr Word for_each_count = word_of(Opcode::call_1_0) - word_of(Opcode::call_0_0);
  if (arguments > most_unrolled_arguments) return word_of(Opcode::call_any_any);
  return word_of(Opcode::call_0_0, arguments * for_each_count + std::min(head, for_each_count - 1));
}

} // namespace

Operand Assembler::add_local() {
  uses_.push(0);
  return {Operand::Kind::local, static_cast<Word>(uses_.size() - 1)};
}

void Assembler::make(Operand target, CodeAddress header, std::span<const Operand> fields) {
  makes_.push({target, header, static_cast<Word>(fields.size())});
  const bool is_constructor = program_.code()[header] == word_of(Opcode::enter_constructor_0_0);
  for (const Operand field : fields) {
    sources_.push(field);
    count_use(field);
    if (is_constructor) count_use(field); // a `match` would set the bit anyway
  }
}

void Assembler::call(Operand head, std::span<const Operand> arguments, CodeAddress stub,
                     Word steps) {
  const CodeAddress entry = emit_entry(stub, lay_out(head, arguments, steps));
  emit_body(head, arguments);
  program_.replace_stub(stub, entry);
  clear();
}

CodeAddress Assembler::call(Operand head, std::span<const Operand> arguments, LiveRegisters live,
                            Word steps) {
  const Cost cost = lay_out(head, arguments, steps);
  const CodeAddress start = program_.end_of_code();
  Word* words = program_.code().extend(fire::size);
  words[0] = word_of(Opcode::fire_0_0);
  words[tree::first_register] = live.first;
  words[tree::live] = live.count;
  std::memcpy(words + fire::cost, &cost, sizeof cost);
  words[fire::first_local] = first_register_;
  emit_body(head, arguments);
  clear();
  return start;
}

/// Finds registers for the locals, and returns what the code will cost.
Cost Assembler::lay_out(Operand head, std::span<const Operand> arguments, Word steps) {
  count_use(head);
  for (const Operand argument : arguments) count_use(argument);
  const auto locals = static_cast<Word>(uses_.size());
  first_register_ =
      locals <= BytecodeProgram::common_registers ? 0 : program_.add_registers(locals);
  Word allocated = 0;
  for (const Make& closure : makes_) allocated += object_size(closure.fields);
  return cost_of(std::max({allocated, static_cast<Word>(arguments.size()), steps, Word{1}}), steps);
}

void Assembler::emit_body(Operand head, std::span<const Operand> arguments) {
  const auto pushed = static_cast<Word>(arguments.size());
  emit_makes();
  Word* words = program_.code().extend(call::sources);
  words[0] = call_opcode(pushed, register_of(head));
  words[call::arguments] = pushed;
  words[call::head] = register_of(head);
  emit_registers(arguments);
}

void Assembler::clear() {
  uses_.clear();
  makes_.clear();
  sources_.clear();
}

CodeAddress Assembler::emit_entry(CodeAddress stub, Cost cost) {
  Buffer<Word>& code = program_.code();
  const Word fields = code[stub + entry::fields];
  const Word arity = code[stub + entry::arity];
  const CodeAddress entry = program_.end_of_code();
  Word* words = code.extend(entry::sharing + fields + arity);
  std::copy_n(&code[stub], entry::cost, words);
  words[entry::opcode] = entry_opcode(arity, fields, first_register_);
  std::memcpy(words + entry::cost, &cost, sizeof cost);
  words[entry::first_register] = first_register_;
  for (Word local = 0; local < fields + arity; ++local)
    words[entry::sharing + local] = sharing_of(local);
  return entry;
}

void Assembler::emit_makes() {
  const Operand* sources = sources_.begin();
  for (const Make& closure : makes_) {
    const CodeAddress address = program_.end_of_code();
    Word* words = program_.code().extend(make::sources);
    words[0] = make_opcode(closure.fields);
    words[make::fields] = closure.fields;
    words[make::sharing] = sharing_of(closure.target.number);
    program_.refer_to(closure.header, address);
    emit_registers({std::exchange(sources, sources + closure.fields), closure.fields});
  }
}

void Assembler::emit_registers(std::span<const Operand> operands) {
  for (const Operand operand : operands) program_.code().push(register_of(operand));
}

void Assembler::count_use(Operand operand) {
  if (operand.is_local()) ++uses_[operand.number];
}

Word Assembler::sharing_of(Word local) const {
  return uses_[local] > 1 || !ablation::tracks_linearity ? shared_bit : 0;
}

Word Assembler::register_of(Operand operand) const {
  if (operand.kind == Operand::Kind::matched) return operand.number;
  return operand.is_local() ? first_register_ + operand.number
                            : program_.constant(operand.constant()).home;
}

} // namespace codb::lazy
