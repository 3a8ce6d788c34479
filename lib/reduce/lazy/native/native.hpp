#pragma once

#include "base/budget.hpp"
#include "reduce/lazy/interpreter.hpp"
#include "reduce/lazy/native/profile.hpp"

#include <memory>

namespace codb::lazy {

class NativeCode;

/// The JIT. It runs the same bytecode as the interpreter, but translates what is hot to machine
/// code. All that is cold or rare is left to the interpreter, a few instructions at a time.
class Native {
public:
  /// How much work the interpreter does alone first, by the NativeUse of the budget's host.
  [[nodiscard]] static Work work_before_start();

  /// Nothing, on another processor or where the system refuses executable memory.
  [[nodiscard]] static std::unique_ptr<Native> start(BytecodeProgram& program);

  Native(BytecodeProgram& program, std::unique_ptr<NativeCode> code);
  Native(const Native&) = delete;
  Native& operator=(const Native&) = delete;
  ~Native();

  /// As `run`, for an evaluation that is likely to be brief: it starts in the interpreter.
  [[nodiscard]] Stop run_if_long(Heap& heap, Roots& roots, Meter& meter);
  /// As `interpret`.
  [[nodiscard]] Stop run(Heap& heap, Roots& roots, Meter& meter);

private:
  [[nodiscard]] bool has_become_hot(CodeAddress address);
  [[nodiscard]] Stop interpret_briefly(CodeAddress from, Heap& heap, Roots& roots, Meter& meter);
  [[nodiscard]] Stop observe(Heap& heap, Roots& roots, Meter& meter);

  BytecodeProgram& program_;
  std::unique_ptr<NativeCode> code_;
  Profile profile_;
  Buffer<std::uint8_t> misses_; ///< by address: how often it was reached with no translation
};

} // namespace codb::lazy
