#pragma once

#include "reduce/lazy/heap.hpp"

namespace codb::lazy {

/// Why the interpreter stopped. In each case `roots.current` is the object to enter next, unless a
/// tree has paused.
enum class Stop : std::uint8_t {
  entered,    ///< no stop: a handler has gone on to another object
  goes_on,    ///< no stop: the block's next instruction follows
  value,      ///< a neutral term or a function short of arguments, and no thunk awaits it
  no_room,    ///< the fuel does not cover `Meter::needed`
  no_code,    ///< the object's block is not compiled yet
  black_hole, ///< a thunk needs its own value
  question,   ///< a decision tree needs the driver: see compiled/questions.hpp
};

/// The interpreter's fuel: how much it may do before it must stop. Heap, stack and frames must each
/// have room for all of it, so that no instruction need test them.
struct Meter {
  Cost left = 0;
  Word needed = 0;              ///< after `Stop::no_room`, the room that the next block wants
  std::uint64_t links = 0;      ///< how often it has gone past `Roots::repeated`
  std::uint64_t conditions = 0; ///< how many terms of conditions it has started to evaluate
};

/// The work charged for reading one value back, by the driver or as a link.
constexpr Word work_per_value_read = 16;

/// The inner loop: a push/enter machine. It neither collects nor compiles nor grows a stack.
[[nodiscard]] Stop interpret(BytecodeProgram& program, Heap& heap, Roots& roots, Meter& meter);

} // namespace codb::lazy
