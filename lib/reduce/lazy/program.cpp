#include "reduce/lazy/program.hpp"

#include "base/failure.hpp"
#include "term/lambda.hpp"

#include <algorithm>

namespace codb::lazy {

BytecodeProgram::BytecodeProgram(const Store& store)
    : store_(store), registers_(common_registers, null_ref) {
  code_.make_room(1024);
  blocks_.make_room(64);
  const auto add_header = [&]([[maybe_unused]] CodeAddress address, Opcode opcode, Word fields) {
    assert(code_.size() == address);
    code_.push(word_of(opcode));
    code_.push(fields);
  };
  add_header(header::indirection, Opcode::follow_0_0, 1);
  add_header(header::black_hole, Opcode::stop_at_black_hole_0_0, 0);
  add_header(header::partial, Opcode::enter_partial_0_0, 2);
  add_header(header::stuck, Opcode::enter_neutral_0_0, 2);
  add_header(header::variable, Opcode::enter_neutral_0_0, 0);
  add_header(header::atom, Opcode::enter_neutral_0_0, 0);
  add_header(header::moved, Opcode::stop_at_black_hole_0_0, 0);
  add_header(header::suspended, Opcode::resume_0_0, 2);
  add_header(header::number, Opcode::enter_neutral_0_0, 0);
  add_header(header::wide_number, Opcode::enter_neutral_0_0, 2);
}

BytecodeProgram::Found BytecodeProgram::find_block(NodeId node, bool is_recursive,
                                                   std::span<const ConstantId> bindings) {
  std::uint64_t hash = mix_hash(0, number_of(node));
  for (const ConstantId binding : bindings) hash = mix_hash(hash, static_cast<Word>(binding));
  const auto fresh = static_cast<Word>(blocks_.size());
  const Word found = block_index_.find_or_add(hash, fresh, [&](Word place) {
    const Block& other = blocks_[place];
    return other.node == node && other.is_recursive == is_recursive &&
           std::ranges::equal(this->bindings(other), bindings);
  });
  if (found == fresh) {
    Block block{node,
                is_recursive,
                false,
                static_cast<Word>(bindings_.size()),
                static_cast<Word>(bindings.size()),
                0,
                captured};
    std::ranges::copy(bindings, bindings_.extend(bindings.size()));
    block.entry = add_stub(block, BlockId{fresh});
    blocks_.push(block);
  }
  return {BlockId{found}, found == fresh};
}

CodeAddress BytecodeProgram::add_stub(const Block& block, BlockId id) {
  auto fields = static_cast<Word>(std::ranges::count(bindings(block), captured));
  if (block.is_recursive && fields > 0) ++fields; // such a closure holds itself
  Word arity = 0;
  for (NodeId node = source(block); is_lam(store_, node); node = store_.body(node)) ++arity;
  return add_stub(fields, arity, id);
}

CodeAddress BytecodeProgram::add_stub(Word fields, Word arity, BlockId id) {
  const CodeAddress address = end_of_code();
  Word* words = code_.extend(stub::size);
  words[stub::link] = 0;
  words[entry::opcode] = word_of(Opcode::stop_for_code_0_0);
  words[entry::fields] = fields;
  words[entry::arity] = arity;
  words[entry::block] = static_cast<Word>(id);
  return address;
}

void BytecodeProgram::refer_to(CodeAddress entry, CodeAddress make) {
  code_[make + make::header] = entry;
  if (code_[entry + entry::opcode] != word_of(Opcode::stop_for_code_0_0)) return;
  code_[make + make::link] = std::exchange(code_[entry + stub::link], make);
}

void BytecodeProgram::replace_stub(CodeAddress stub, CodeAddress entry) {
  for (CodeAddress make = code_[stub + stub::link]; make != 0; make = code_[make + make::link]) {
    code_[make + make::header] = entry;
  }
  code_[stub + entry::opcode] = word_of(Opcode::relocate_0_0);
  code_[stub + stub::link] = entry;
  block(block_at(stub)).entry = entry;
}

CodeAddress BytecodeProgram::end_of_code() const {
  if (code_.size() > UINT32_MAX / 2) throw OutOfMemory("memory limit of 8G of code reached");
  return static_cast<CodeAddress>(code_.size());
}

ConstantId BytecodeProgram::add_constant(CodeAddress header, Word payload) {
  constants_.push({header, payload, add_registers(1)});
  return static_cast<ConstantId>(constants_.size() - 1);
}

ConstantId BytecodeProgram::constant_for(BlockId id) {
  Block& found = block(id);
  if (found.constant == captured) found.constant = add_constant(found.entry, 0);
  return found.constant;
}

Word BytecodeProgram::add_registers(Word count) {
  const auto first = static_cast<Word>(registers_.size());
  registers_.resize(first + count, null_ref);
  return first;
}

} // namespace codb::lazy
