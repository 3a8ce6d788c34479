#pragma once

#include <array>
#include <cstdint>
#include <cstring>

// The lazy machine's heap objects and bytecode, which are both arrays of 32-bit words. It is a
// push/enter machine: a call pushes its arguments, and the function takes as many as it needs.
//
// A block is the code of one function or thunk. Since every call in the lambda calculus is a tail
// call, a block never resumes, and one set of registers serves them all:
//
//   entry   load the closure's fields and the arguments into registers
//   make    allocate a closure of some registers           (any number of these)
//   call    push some registers and enter another one
//
// An object is a *header*, which is the address of its block's entry, and then its fields. The
// namespaces below give the offset of each operand within its instruction.
namespace codb::lazy {

using Word = std::uint32_t;

/// Where an entry or an instruction starts in the code.
using CodeAddress = Word;

/// An object's place in the heap, doubled. The low bit is set once there may be another reference
/// to the object. A thunk without it will never be needed again, so its value need not be saved.
using Ref = Word;
constexpr Ref null_ref = 0;
constexpr Word shared_bit = 1;

[[nodiscard]] constexpr Ref ref_to(std::size_t place) { return static_cast<Ref>(place << 1U); }
[[nodiscard]] constexpr std::size_t place_of(Ref ref) { return ref >> 1U; }
[[nodiscard]] constexpr bool is_shared(Ref ref) { return (ref & shared_bit) != 0; }
[[nodiscard]] constexpr Ref shared(Ref ref) { return ref | shared_bit; }
/// Whatever is read out of a shared object is shared too.
[[nodiscard]] constexpr Ref read_through(Ref holder, Ref field) {
  return field | (holder & shared_bit);
}

/// Every object has room to become an indirection.
[[nodiscard]] constexpr Word object_size(Word fields) { return fields == 0 ? 2 : fields + 1; }

// Small counts and low registers have opcodes of their own, which unrolls their loops. Also, the
// processor predicts an opcode along with the jump to it, but must wait for an operand to load.
constexpr Word most_unrolled_fields = 5;
constexpr Word most_unrolled_arguments = 4;
constexpr Word any = UINT32_MAX; ///< in place of a count that the opcode leaves to an operand

/// What an instruction does, whatever its counts. Each is a function in instructions/.
enum class Operation : std::uint8_t {
  // The first instruction of an object's entry.
  follow,
  enter_partial,
  enter_neutral,
  enter_constructor,
  resume,
  stop_at_black_hole,
  stop_for_code,
  relocate,
  enter_thunk,
  enter_function,
  take,
  // The rest of a block.
  make,
  call,
  // The rest of a decision tree.
  match,
  force,
  save,
  restore,
  jump,
  ask,
  calculate,
  compare,
  fire,
  construct,
};

[[nodiscard]] constexpr bool is_in_tree(Operation operation) {
  return operation >= Operation::match;
}

// clang-format off
#define CODB_0_TO_5(X, operation, a) X(operation, a, 0) X(operation, a, 1) X(operation, a, 2) X(operation, a, 3) X(operation, a, 4) X(operation, a, 5)

/// X(operation, a, b) for every opcode, where `a` and `b` are the counts that it fixes.
#define CODB_FOR_EACH_OPCODE(X)                                                                    \
  X(follow, 0, 0) X(enter_partial, 0, 0) X(enter_neutral, 0, 0) X(enter_constructor, 0, 0)         \
  X(resume, 0, 0) X(stop_at_black_hole, 0, 0) X(stop_for_code, 0, 0) X(relocate, 0, 0)             \
  X(match, 0, 0) X(force, 0, 0) X(save, 0, 0) X(restore, 0, 0) X(jump, 0, 0) X(ask, 0, 0)          \
  X(fire, 0, 0) X(construct, 0, 0) X(calculate, 0, 0) X(compare, 0, 0)                             \
  X(take, 0, 0) X(take, 0, 1) X(take, 0, 2) X(take, 0, 3) X(take, 0, any)                          \
  X(enter_function, any, any) X(enter_thunk, 0, any) X(make, 0, any) X(call, any, any)             \
  CODB_0_TO_5(X, enter_thunk, 0)                                                                   \
  CODB_0_TO_5(X, enter_function, 1) CODB_0_TO_5(X, enter_function, 2)                              \
  CODB_0_TO_5(X, enter_function, 3) CODB_0_TO_5(X, enter_function, 4)                              \
  CODB_0_TO_5(X, make, 0)                                                                          \
  CODB_0_TO_5(X, call, 0) X(call, 0, any) CODB_0_TO_5(X, call, 1) X(call, 1, any)                  \
  CODB_0_TO_5(X, call, 2) X(call, 2, any) CODB_0_TO_5(X, call, 3) X(call, 3, any)                  \
  CODB_0_TO_5(X, call, 4) X(call, 4, any)
// clang-format on

enum class Opcode : Word {
#define CODB_OPCODE(operation, a, b) operation##_##a##_##b,
  CODB_FOR_EACH_OPCODE(CODB_OPCODE)
#undef CODB_OPCODE
};

[[nodiscard]] inline Operation operation_of(Word opcode) {
#define CODB_OPERATION(operation, a, b) Operation::operation,
  static constexpr std::array operations{CODB_FOR_EACH_OPCODE(CODB_OPERATION)};
#undef CODB_OPERATION
  return operations[opcode];
}

[[nodiscard]] constexpr Word word_of(Opcode first, Word offset = 0) {
  return static_cast<Word>(first) + offset;
}

/// The words of a block's entry. Until the block is compiled, a stub with the first four stands in.
namespace entry {
constexpr Word opcode = 0;
constexpr Word fields = 1;
constexpr Word arity = 2; ///< 0 for a thunk
constexpr Word block = 3;
constexpr Word cost = 4;           ///< two words: see Cost
constexpr Word first_register = 6; ///< 0 wherever the counts are unrolled
/// For each field, then each argument: its `shared_bit` or 0. The first instruction follows.
constexpr Word sharing = 7;
} // namespace entry

namespace stub {
/// Until it is compiled, the last `make` that refers to it, or 0; afterwards, the real entry.
constexpr Word link = 4;
constexpr Word size = 5;
} // namespace stub

/// Its closure goes into the next register after those that the block has filled.
namespace make {
constexpr Word fields = 1;
constexpr Word sharing = 2;
constexpr Word header = 3;
constexpr Word link = 4; ///< the `make` before it that refers to the same stub, or 0
constexpr Word sources = 5;
} // namespace make

namespace call {
constexpr Word arguments = 1;
constexpr Word head = 2;
constexpr Word sources = 3; ///< last argument first
} // namespace call

// The rules for one head are a function whose code is a decision tree. It has registers of its own,
// which it saves on the stack while it evaluates something:
//
//   take       load the arguments
//   match      evaluate a register, branch on its constructor, and load that one's fields
//   force      only evaluate it
//   save       start to evaluate a term of a condition
//   restore    go on with the value
//   jump       go elsewhere in the tree
//   ask        stop, for whatever needs the store or the compiler
//   calculate  answer an `ask` about numbers without stopping: see calculation.hpp
//   compare    likewise, about equality: see equality.hpp
//   fire       start a right side or such a term, which goes on as a block does
//   construct  no rule applies, so the head and its arguments are a value

namespace take {
constexpr Word first_register = 3;
constexpr Word tree = 4;
constexpr Word sharing = 5;
} // namespace take

/// Every tree instruction but `take` starts with the range of the tree's live registers.
namespace tree {
constexpr Word first_register = 1;
constexpr Word live = 2;
} // namespace tree

/// The operands of `force` and `restore`, and the first of `match`. Evaluation returns to a
/// `restore`, so one stands after each `force` and before each `match`.
namespace subject {
constexpr Word which = 3;
constexpr Word size = 4;
} // namespace subject

namespace match {
constexpr Word first_field = 4; ///< the register for the constructor's first field
constexpr Word likeliest = 5; ///< the header of a constructor of up to two fields, then where to go
constexpr Word next_likeliest = 7; ///< likewise
constexpr Word otherwise = 9;
constexpr Word first_tag = 10;
constexpr Word tags = 11;
constexpr Word branches = 12; ///< where to go for each tag, or 0; then the header of each
} // namespace match

namespace save {
constexpr Word return_address = 3;
constexpr Word term = 4;
} // namespace save

namespace jump {
constexpr Word target = 3;
} // namespace jump

namespace ask {
constexpr Word question = 3;
constexpr Word branches = 4;
} // namespace ask

namespace fire {
constexpr Word cost = 3; ///< two words
constexpr Word first_local = 5;
constexpr Word size = 6;
} // namespace fire

namespace construct {
constexpr Word header = 3;
constexpr Word fields = 4;
} // namespace construct

/// What the header of a constructor's values points to. Its first words are those of an entry.
namespace constructor {
constexpr Word tag = 3;
} // namespace constructor

/// The headers of the built-in objects. Their entries are just an opcode and a number of fields.
namespace header {
constexpr CodeAddress indirection = 0;  ///< an evaluated thunk: its value
constexpr CodeAddress black_hole = 2;   ///< a thunk under evaluation
constexpr CodeAddress partial = 4;      ///< a function and an argument, which is not yet enough
constexpr CodeAddress stuck = 6;        ///< a neutral term and an argument
constexpr CodeAddress variable = 8;     ///< holds a level, not a reference
constexpr CodeAddress atom = 10;        ///< holds the id of a node without children
constexpr CodeAddress moved = 12;       ///< during a collection: its new place
constexpr CodeAddress suspended = 14;   ///< a thunk that applies one object to another
constexpr CodeAddress number = 16;      ///< holds 32 signed bits
constexpr CodeAddress wide_number = 18; ///< two numbers: the high half, and the low
constexpr CodeAddress first_block = 20;
} // namespace header

/// What running a block uses up, as one number, so that one subtraction and one test stand for the
/// checks on heap, stack, frames, steps and time. The upper half is `room`: at least the words that
/// it allocates, the words that it pushes and the steps that it takes. The lower half is the steps.
using Cost = std::int64_t;

[[nodiscard]] constexpr Cost cost_of(Word room, Word steps) { return Cost{room} << 32U | steps; }
[[nodiscard]] constexpr Word room_in(Cost cost) { return static_cast<Word>(cost >> 32U); }
[[nodiscard]] constexpr Word steps_in(Cost cost) { return static_cast<Word>(cost); }

[[nodiscard]] inline Cost cost_at(const Word* words) {
  Cost cost = 0;
  std::memcpy(&cost, words, sizeof cost);
  return cost;
}

} // namespace codb::lazy
