#pragma once

#include "reduce/lazy/heap.hpp"
#include "reduce/lazy/native/profile.hpp"

#include <memory>

namespace codb::lazy {

/// The machine's state, as native code takes it and leaves it.
struct NativeState {
  Word* words;
  const Word* code;
  Ref* registers;
  Ref* stack;
  Continuation* frames_end;
  Continuation* old_frames_end;
  Ref* updated_end;
  Cost left;
  Word top;
  Word base;
  Word old_stack;
  Ref free;
  Ref first_old;
  Ref current;
  CodeAddress address; ///< of the entry or instruction to run next
  Ref repeated;
  std::uint64_t links;
  std::uint64_t conditions;
};

/// Translations of entries and tree instructions, for one kind of processor.
class NativeCode {
public:
  NativeCode() = default;
  NativeCode(const NativeCode&) = delete;
  NativeCode& operator=(const NativeCode&) = delete;
  virtual ~NativeCode() = default;

  /// False once the system has refused it something, or the program has grown too large.
  [[nodiscard]] virtual bool is_usable() const = 0;
  [[nodiscard]] virtual bool has(CodeAddress address) const = 0;
  virtual void translate(CodeAddress address, const Profile& profile) = 0;
  /// True if it ends with a value. Otherwise it has come to something that it leaves undone.
  [[nodiscard]] virtual bool run(NativeState& state) = 0;
};

/// Nothing, if there is no translator for this processor or it cannot start.
[[nodiscard]] std::unique_ptr<NativeCode> make_native_code(BytecodeProgram& program);

} // namespace codb::lazy
