#pragma once

#include "reduce/lazy/calculation.hpp"
#include "reduce/lazy/native/executable_memory.hpp"
#include "reduce/lazy/native/native_code.hpp"
#include "reduce/lazy/native/x86_64_register_cache.hpp"

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <ranges>
#include <vector>
#include <xbyak/xbyak.h>

namespace codb::lazy {

/// Where native code keeps the machine's state. rsi, rdi and r10 are free.
struct X86State {
  const Xbyak::Reg32 current = Xbyak::util::eax;
  const Xbyak::Reg64 place = Xbyak::util::rcx; ///< of the current object
  const Xbyak::Reg32 address = Xbyak::util::edx;
  const Xbyak::Reg64 words = Xbyak::util::rbx;
  const Xbyak::Reg64 targets = Xbyak::util::rbp;
  const Xbyak::Reg64 free = Xbyak::util::r8;
  const Xbyak::Reg64 registers = Xbyak::util::r9;
  const Xbyak::Reg64 stack = Xbyak::util::r11;
  const Xbyak::Reg64 top = Xbyak::util::r12;
  const Xbyak::Reg64 base = Xbyak::util::r13;
  const Xbyak::Reg64 frames = Xbyak::util::r14;
  const Xbyak::Reg64 left = Xbyak::util::r15;
  const Xbyak::Address state = Xbyak::util::qword[Xbyak::util::rsp];
  const Xbyak::Address first_old = Xbyak::util::dword[Xbyak::util::rsp + 8];
  const Xbyak::Address old_frames_end = Xbyak::util::qword[Xbyak::util::rsp + 16];
  const Xbyak::Address updated_end = Xbyak::util::qword[Xbyak::util::rsp + 24];
  const Xbyak::Address bytecode = Xbyak::util::qword[Xbyak::util::rsp + 32];
  static constexpr int frame_bytes = 40;
};

/// Native code for x86-64. Each function `emit_X` writes what the instruction X of
/// ../instructions/ does, with its operands as immediates.
///
/// Control goes to a code address through `targets_`, with the address in `address`. Whatever has
/// no translation, or finds no room, leaves before it has changed anything.
class X86Code final : public NativeCode, private Xbyak::CodeGenerator, private X86State {
public:
  X86Code(BytecodeProgram& program, std::unique_ptr<ExecutableMemory> memory);

  [[nodiscard]] bool is_usable() const override;
  [[nodiscard]] bool has(CodeAddress at) const override {
    return at < targets_.size() && targets_[at] != leave_;
  }
  void translate(CodeAddress at, const Profile& profile) override;
  [[nodiscard]] bool run(NativeState& machine) override;

private:
  using Target = const std::uint8_t*;
  using Label = Xbyak::Label;
  using Reg32 = Xbyak::Reg32;
  using Reg64 = Xbyak::Reg64;

  [[nodiscard]] Xbyak::Address field(Word at) const {
    return dword[words + place * 4 + sizeof(Word) * at];
  }
  [[nodiscard]] Xbyak::Address fresh(Word at) const {
    return dword[words + free * 2 + sizeof(Word) * at];
  }
  [[nodiscard]] Xbyak::Address in_register(Word at) const {
    return dword[registers + sizeof(Word) * at];
  }
  /// Counted from the top of the stack, so an argument's is negative.
  [[nodiscard]] Xbyak::Address slot(std::int64_t at) const {
    return dword[stack + top * 4 + static_cast<std::size_t>(4 * at)];
  }
  [[nodiscard]] Word word(CodeAddress at) const { return program_.code()[at]; }

  // x86_64_objects.cpp
  void emit_start_and_leave();
  void emit_built_in_objects();
  void emit_update();
  void emit_update_by_thunk(Label* slow);
  void emit_lowering_of_marks();
  void emit_remember(const Reg32& thunk);
  void emit_await_value(bool is_likely_shared = true);
  void emit_frame_for_thunk(Label& done);
  void emit_link(Label& no_room);
  void emit_enter();
  /// From 7.24, Xbyak refuses `qword` here.
  void emit_go_to_address() { jmp(ptr[targets + address.cvt64() * 8]); }
  void emit_go_to(CodeAddress at);
  void emit_spend(Cost cost, CodeAddress at, const Xbyak::Reg64& scratch = Xbyak::util::rsi);
  void emit_exits();
  void start_translation_of(CodeAddress at) { targets_[at] = getCurr(); }

  /// What the code before has established, where a block is translated in line after it.
  struct Known {
    Word waiting = 0;              ///< at least this many arguments are above the base
    bool has_top_argument = false; ///< the first of them is also in edi
    Word share = 0;                ///< the percentage of the translation's runs that come this way
  };

  // x86_64_guesses.cpp
  void emit_enter_after(CodeAddress entry, Known known);
  void emit_successor(CodeAddress entry, Known known);
  [[nodiscard]] bool is_worth_inlining(CodeAddress entry, Known known) const;
  void emit_partial(Known known);

  // x86_64_blocks.cpp
  struct Local;
  class Locals;
  void emit_block(CodeAddress entry);
  void emit_entry(CodeAddress entry, Known known);
  void emit_too_few_arguments(Label& start);
  void emit_body(CodeAddress at, Locals& locals, CodeAddress entry, Known known);
  void emit_load(const Reg32& to, const Local& local);
  void emit_pushes(CodeAddress call, Locals& locals, Word arity);
  void emit_set_aside(Word argument, Locals& locals);
  [[nodiscard]] std::optional<CodeAddress> entry_of_constant(Word home, Word arguments);

  // x86_64_trees.cpp
  void translate_tree(CodeAddress at);
  void emit_take(CodeAddress entry);
  void emit_tree(CodeAddress at, RegisterCache cache);
  void emit_branch(CodeAddress branch, RegisterCache cache);
  void emit_jump_to_version(const TreeVersion& version, RegisterCache cache);
  void emit_match(CodeAddress at, RegisterCache cache);
  /// A constructor that a `match` tests for by comparison.
  struct Guess {
    CodeAddress header;
    CodeAddress branch; ///< the word that says where to go
  };
  [[nodiscard]] std::vector<Guess> guesses_of(CodeAddress at) const;
  void emit_guessed_case(CodeAddress at, Guess guess, RegisterCache cache);
  void emit_match_by_table(CodeAddress at, const Reg32& subject, Label& otherwise);
  void emit_force(CodeAddress at, RegisterCache cache);
  [[nodiscard]] Reg32 emit_caching_of(Word which, RegisterCache& cache);
  void emit_follow(CodeAddress at, const Reg32& subject, const Label& again);
  void emit_evaluation(CodeAddress at, CodeAddress return_address);
  void emit_save(CodeAddress at, CodeAddress return_address, Word without);
  void emit_frame(Word saved, CodeAddress return_address);
  void emit_restore(CodeAddress at);
  /// It leaves the cache alone.
  void emit_spend_in_tree(Cost cost, CodeAddress at) { emit_spend(cost, at, rax); }
  /// Word `at` of the object that a shared reference is to.
  [[nodiscard]] Xbyak::Address word_of_shared(const Reg32& ref, Word at) const {
    return dword[words + ref.cvt64() * 2 + sizeof(Word) * at - 2];
  }

  // x86_64_right_sides.cpp
  struct Value;
  struct Call;
  struct RightSide;
  void emit_fire(CodeAddress at, RegisterCache cache);
  [[nodiscard]] Call read_body(CodeAddress at, Word first_local, std::vector<Value> locals,
                               RightSide& side);
  [[nodiscard]] std::optional<CodeAddress> entry_of(const Call& callee, const RightSide& side);
  [[nodiscard]] bool starts_with(CodeAddress code, Operation first) const {
    return operation_of(word(code)) == first;
  }
  [[nodiscard]] bool inline_first_needed(Call& callee, RightSide& side);
  void emit_objects(RightSide& side);
  [[nodiscard]] Reg32 emit_operand(const RightSide& side, Value value, const Reg32& scratch);
  void emit_direct_call(const RightSide& side, std::span<const Value> arguments, CodeAddress entry);
  void emit_parallel_move(std::span<std::optional<Reg32>> sources);
  void emit_construct(CodeAddress at);
  void emit_return_of_constructor();

  // x86_64_numbers.cpp
  void emit_calculate(CodeAddress at, RegisterCache cache);
  void emit_compare(CodeAddress at);
  [[nodiscard]] Label& label_to_ask(CodeAddress question);
  void emit_load_of_number(const Reg64& to, Word which, RegisterCache cache, Label& ask);
  void emit_unbox(const Reg64& to, const Reg32& number, Label& ask);
  void emit_box(Word which);
  void emit_operation(Expression::Op op, Label& ask);
  [[nodiscard]] bool emit_operation_with(Expression::Op op, std::int64_t literal, Label& ask);
  void emit_division(Expression::Op op, Label& ask);
  void emit_comparison(Relation relation, CodeAddress branches, RegisterCache cache);
  void emit_choice(CodeAddress literals, Word count, CodeAddress branches, RegisterCache cache);

  /// Code for a rare case, which goes after the rest so that the usual case takes no branch.
  struct Exit {
    Label label;
    std::function<void()> emit;
  };
  [[nodiscard]] Label& out_of_line(std::function<void()> emit) {
    Exit& exit = exits_.emplace_back();
    exit.emit = std::move(emit);
    return exit.label;
  }
  /// A label that lasts until `emit_exits`.
  [[nodiscard]] Label& new_label() { return labels_.emplace_back(); }

  BytecodeProgram& program_;
  std::unique_ptr<ExecutableMemory> memory_;
  Buffer<Target> targets_; ///< by code address
  std::multimap<CodeAddress, TreeVersion> versions_;
  Target start_ = nullptr;
  Target leave_ = nullptr;
  Target leave_with_value_ = nullptr;
  Target update_ = nullptr;
  Target wrap_arguments_ = nullptr; ///< with the header of the cells in `address`
  std::deque<Exit> exits_;
  std::deque<Label> labels_;
  const Profile* profile_ = nullptr;
  Word blocks_left_ = 0;       ///< that the present translation may still take in
  Word instructions_left_ = 0; ///< likewise, of trees
  bool is_refused_ = false;
};

} // namespace codb::lazy
