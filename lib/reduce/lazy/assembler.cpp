#include "reduce/lazy/assembler.hpp"

#include "core/ablation.hpp"

namespace codb::lazy {
namespace {

Word entry_opcode(Word arity, Word fields, Word first_register) {
  if (arity > most_unrolled_arguments || fields > most_unrolled_fields || first_register != 0) {
    return word_of(arity == 0 ? Opcode::enter_thunk_0_any_count
                              : Opcode::enter_function_any_count_any_count);
  }
  return word_of(Opcode::enter_thunk_0_0, arity * (most_unrolled_fields + 1) + fields);
}

Word make_opcode(Word fields) {
  return fields > most_unrolled_fields ? word_of(Opcode::make_0_any_count)
                                       : word_of(Opcode::make_0_0, fields);
}

Word call_opcode(Word arguments) {
  return arguments > most_unrolled_arguments ? word_of(Opcode::call_any_count_0)
                                             : word_of(Opcode::call_0_0, arguments);
}

} // namespace

Operand Assembler::add_local() {
  uses_.push(0);
  return {Operand::Kind::local, static_cast<Word>(uses_.size() - 1)};
}

void Assembler::make(Operand target, CodeAddress header, std::span<const Operand> fields) {
  makes_.push({target, header, static_cast<Word>(fields.size())});
  for (const Operand field : fields) {
    sources_.push(field);
    count_use(field);
  }
}

void Assembler::call(Operand head, std::span<const Operand> arguments, CodeAddress entry,
                     Word steps) {
  count_use(head);
  for (const Operand argument : arguments) count_use(argument);
  const auto locals = static_cast<Word>(uses_.size());
  first_register_ = locals <= Program::common_registers ? 0 : program_.add_registers(locals);

  const CodeAddress body = program_.end_of_code();
  const Word allocated = emit_makes();
  const auto pushed = static_cast<Word>(arguments.size());
  Word* words = program_.code().extend(call::sources);
  words[0] = call_opcode(pushed);
  words[call::arguments] = pushed;
  words[call::head] = register_of(head);
  emit_registers(arguments);
  fill_entry(entry, body, cost_of(std::max({allocated, pushed, steps, Word{1}}), steps));

  uses_.clear();
  makes_.clear();
  sources_.clear();
}

Word Assembler::emit_makes() {
  Word allocated = 0;
  const Operand* sources = sources_.begin();
  for (const Make& closure : makes_) {
    Word* words = program_.code().extend(make::sources);
    words[0] = make_opcode(closure.fields);
    words[make::fields] = closure.fields;
    words[make::target] = register_of(closure.target);
    words[make::sharing] = sharing_of(closure.target.number);
    words[make::header] = closure.header;
    emit_registers({std::exchange(sources, sources + closure.fields), closure.fields});
    allocated += object_size(closure.fields);
  }
  return allocated;
}

void Assembler::fill_entry(CodeAddress entry, CodeAddress body, Cost cost) {
  Word* words = &program_.code()[entry];
  words[entry::opcode] = entry_opcode(words[entry::arity], words[entry::fields], first_register_);
  words[entry::body] = body;
  std::memcpy(words + entry::cost, &cost, sizeof cost);
  words[entry::first_register] = first_register_;
  for (Word local = 0; local < words[entry::fields] + words[entry::arity]; ++local) {
    words[entry::sharing + local] = sharing_of(local);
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
  return operand.is_local() ? first_register_ + operand.number
                            : program_.constant(operand.constant()).home;
}

} // namespace codb::lazy
