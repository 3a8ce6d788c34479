#include "reduce/lazy/instructions/trees.hpp"

#include <array>

namespace codb::lazy {

#ifdef __wasm__
// WebAssembly has no computed jumps. The compiler would make them this `switch`, after a look-up.
// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity)
Stop interpret(BytecodeProgram& program, Heap& heap, Roots& roots, Meter& meter) {
  TreeInstructions machine(program, heap, roots, meter);
  Stop stop = Stop::entered;
  while (stop <= Stop::goes_on) {
    switch (static_cast<Opcode>(machine.opcode())) {
#define CODB_CASE(operation, a, b)                                                                 \
  case Opcode::operation##_##a##_##b: stop = machine.operation<a, b>(); break;
      CODB_FOR_EACH_OPCODE(CODB_CASE)
    default: __builtin_unreachable();
    }
  }
  machine.write_back();
  return stop;
}
#else
// Each handler ends in a jump of its own (a GNU extension), which the processor predicts from that
// handler's history. A `switch` has one jump for them all.
// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity)
Stop interpret(BytecodeProgram& program, Heap& heap, Roots& roots, Meter& meter) {
#define CODB_ADDRESS(operation, a, b) &&operation##_##a##_##b,
  static const std::array handlers{CODB_FOR_EACH_OPCODE(CODB_ADDRESS)};

  TreeInstructions machine(program, heap, roots, meter);
  Stop stop = Stop::entered;
  goto* handlers[machine.opcode()];

#define CODB_HANDLER(operation, a, b)                                                              \
  operation##_##a##_##b : stop = machine.operation<a, b>();                                        \
  if (stop > Stop::goes_on) goto stopped;                                                          \
  goto* handlers[machine.opcode()];
  CODB_FOR_EACH_OPCODE(CODB_HANDLER)

stopped:
  machine.write_back();
  return stop;
}
#endif

} // namespace codb::lazy
