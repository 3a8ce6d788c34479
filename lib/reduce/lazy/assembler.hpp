#pragma once

#include "reduce/lazy/program.hpp"

namespace codb::lazy {

/// A value that a block can name: one of its own, or a constant.
struct Operand {
  enum class Kind : std::uint8_t {
    local,
    constant,
    /// A constant that is propagated: inner blocks are specialised to it, and do not capture it.
    propagated,
    matched, ///< a register of the decision tree that this code is part of
  };

  Kind kind;
  Word number;

  [[nodiscard]] static Operand of(ConstantId constant, Kind kind) {
    return {kind, static_cast<Word>(constant)};
  }
  [[nodiscard]] bool is_local() const { return kind == Kind::local; }
  [[nodiscard]] bool is_constant() const {
    return kind == Kind::constant || kind == Kind::propagated;
  }
  [[nodiscard]] ConstantId constant() const { return ConstantId{number}; }
  friend bool operator==(Operand, Operand) = default;
};

/// The range of registers that a decision tree has filled.
struct LiveRegisters {
  Word first;
  Word count;
};

/// Writes the instructions of one block. It counts the uses of each local, since a reference that
/// is used twice must get its `shared_bit`.
class Assembler {
public:
  explicit Assembler(BytecodeProgram& program) : program_(program) {}

  /// The locals are the closure's fields, then the arguments, then the target of each `make`.
  [[nodiscard]] Operand add_local();
  void make(Operand target, CodeAddress header, std::span<const Operand> fields);
  /// Ends the block, which takes the place of `stub`. `arguments` are last first.
  void call(Operand head, std::span<const Operand> arguments, CodeAddress stub, Word steps);
  /// Ends code that follows on from a decision tree, and so has no entry.
  [[nodiscard]] CodeAddress call(Operand head, std::span<const Operand> arguments,
                                 LiveRegisters live, Word steps);

private:
  struct Make {
    Operand target;
    CodeAddress header;
    Word fields;
  };

  [[nodiscard]] Cost lay_out(Operand head, std::span<const Operand> arguments, Word steps);
  void emit_body(Operand head, std::span<const Operand> arguments);
  void clear();
  void count_use(Operand operand);
  [[nodiscard]] Word sharing_of(Word local) const;
  [[nodiscard]] Word register_of(Operand operand) const;
  void emit_registers(std::span<const Operand> operands);
  [[nodiscard]] CodeAddress emit_entry(CodeAddress stub, Cost cost);
  void emit_makes();

  BytecodeProgram& program_;
  Buffer<Word> uses_;
  Buffer<Make> makes_;
  Buffer<Operand> sources_;
  Word first_register_ = 0;
};

} // namespace codb::lazy
