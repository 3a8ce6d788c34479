#pragma once

#include "base/hash_table.hpp"
#include "reduce/lazy/bytecode.hpp"
#include "term/term.hpp"

#include <span>

namespace codb::lazy {

enum class BlockId : Word {};
enum class ConstantId : Word {};

/// In place of a constant: the variable's value is a field of the closure.
constexpr ConstantId captured{UINT32_MAX};

/// The source of one function or thunk: a node, and what is known of each variable in its support.
struct Block {
  NodeId node;
  bool is_recursive;  ///< the node is `\self. body`, and the block is its fixed point
  bool runs_once;     ///< it is entered at most once, so its thunks need not outlive that run
  Word first_binding; ///< where its `bindings` start
  Word support;
  CodeAddress entry;
  ConstantId constant; ///< its one closure, if it has been needed and captures nothing
};

/// An object without fields, such as a closed function or a free variable. It is built once. A
/// wide number is one too: its low half and then its high half are the constants before it.
struct Constant {
  CodeAddress header;
  Word payload;
  Word home; ///< the register that holds it
};

/// The code compiled so far for one term, with its constants and registers.
class BytecodeProgram {
public:
  /// The registers that all blocks have in common. A block that needs more gets its own.
  static constexpr Word common_registers = 64;

  explicit BytecodeProgram(const Store& store);

  struct Found {
    BlockId block;
    bool is_new;
  };
  /// The block for this source, where `bindings` has a constant or `captured` for each variable of
  /// the node's support. A new one has only a *stub*: an entry that stops to have it compiled.
  Found find_block(NodeId node, bool is_recursive, std::span<const ConstantId> bindings);

  [[nodiscard]] Block& block(BlockId id) { return blocks_[static_cast<Word>(id)]; }
  [[nodiscard]] BlockId block_at(CodeAddress entry) const {
    return BlockId{code_[entry + entry::block]};
  }
  [[nodiscard]] std::span<const ConstantId> bindings(const Block& block) const {
    return {bindings_.begin() + block.first_binding, block.support};
  }
  /// The term that a block computes or, for a function, its first lambda.
  [[nodiscard]] NodeId source(const Block& block) const {
    return block.is_recursive ? store_.body(block.node) : block.node;
  }

  /// A stub for thunks without fields, which belongs to no block and so is never replaced.
  [[nodiscard]] CodeAddress add_lasting_stub() { return add_stub(0, 0, BlockId{UINT32_MAX}); }

  /// Sets the header that a `make` instruction gives its closures.
  void refer_to(CodeAddress entry, CodeAddress make);
  /// Closures that have the stub as their header find the entry through it; new ones get the entry.
  void replace_stub(CodeAddress stub, CodeAddress entry);

  ConstantId add_constant(CodeAddress header, Word payload);
  ConstantId constant_for(BlockId id);
  [[nodiscard]] const Constant& constant(ConstantId id) const {
    return constants_[static_cast<Word>(id)];
  }
  [[nodiscard]] const Buffer<Constant>& constants() const { return constants_; }
  [[nodiscard]] bool is_thunk(const Constant& constant) const {
    return constant.header >= header::first_block && code_[constant.header + entry::arity] == 0;
  }

  /// Returns the first of `count` new registers.
  Word add_registers(Word count);
  [[nodiscard]] Buffer<Ref>& registers() { return registers_; }
  [[nodiscard]] Buffer<Word>& code() { return code_; }
  [[nodiscard]] CodeAddress end_of_code() const;

private:
  CodeAddress add_stub(const Block& block, BlockId id);
  CodeAddress add_stub(Word fields, Word arity, BlockId id);

  const Store& store_;
  Buffer<Word> code_;
  Buffer<Ref> registers_;
  Buffer<Constant> constants_;
  Buffer<Block> blocks_;
  Buffer<ConstantId> bindings_;
  HashIndex block_index_;
};

} // namespace codb::lazy
