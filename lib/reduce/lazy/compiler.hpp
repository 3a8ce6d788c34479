#pragma once

#include "base/budget.hpp"
#include "reduce/lazy/assembler.hpp"
#include "term/graph.hpp"

#include <optional>

namespace codb::lazy {

/// How rules plug into the compiler. An *atom* is a leaf that is no variable. In a lambda term it
/// is inert, but in a translated term (compiled/translation.hpp) it is a constructor that may have
/// rules.
class Atoms {
public:
  Atoms() = default;
  Atoms(const Atoms&) = delete;
  Atoms& operator=(const Atoms&) = delete;
  virtual ~Atoms() = default;

  [[nodiscard]] virtual ConstantId constant_for(NodeId atom) = 0;
  /// The header of its values, if no rule can apply to it, so that it needs no thunk.
  [[nodiscard]] virtual std::optional<CodeAddress> header_for(NodeId atom) = 0;
};

/// Compiles each block when it is first entered, so a discarded argument costs nothing.
///
/// It runs the block's head reduction symbolically. The environment is a list of operands, and a
/// subterm's thinning picks its own out of the list; that choice is the layout of its closure.
/// So a redex in the source costs no code, and small known functions are inlined.
class Compiler {
public:
  Compiler(const Store& store, BytecodeProgram& program)
      : store_(store), program_(program), assembler_(program) {}

  /// The entry of a closure without fields for `term`, whose free variables stand for themselves.
  [[nodiscard]] CodeAddress add_root(Term term);

  /// Compiles the stub's block, and returns the work that it took.
  Work compile(CodeAddress stub);

  /// After this call only rules count as steps, and beta does not.
  void give_meaning_to(Atoms& atoms) { atom_meanings_ = &atoms; }
  /// Adds code for `term` to a decision tree, where `environment` has its variables.
  [[nodiscard]] CodeAddress compile_in_tree(Term term, std::span<const Operand> environment,
                                            LiveRegisters live, Word steps);
  /// The header of a closure for `node`, whose fields are its whole support.
  [[nodiscard]] CodeAddress header_of_closure(NodeId node, Width support);

private:
  /// What a term at the head of an application turns out to be.
  struct Function {
    NodeId node;
    std::optional<BlockId> constant; ///< if it was reached through a variable
  };

  [[nodiscard]] Term load_environment(BlockId id);
  [[nodiscard]] Operand reduce_head(Term term);
  [[nodiscard]] std::optional<Function> function_at(Term head) const;
  [[nodiscard]] bool is_worth_inlining(const Function& function, Term head) const;
  [[nodiscard]] Term inline_function(const Function& function, Term head);
  [[nodiscard]] Term bind_argument(Term lambda, Operand argument);
  [[nodiscard]] Term bind_operand(Term lambda, Operand operand);

  [[nodiscard]] Operand operands_of_call(Term term);
  [[nodiscard]] std::optional<Operand> construction(Term term);
  [[nodiscard]] Operand operand_for(Term term);
  [[nodiscard]] Operand operand_for_value(Term term);
  [[nodiscard]] bool is_fixed_point(Term function, Term argument) const;
  [[nodiscard]] bool is_cheap_partial_application(Term term) const;
  [[nodiscard]] Term reduce_partial_application(Term term);

  enum class Closure : std::uint8_t { plain, recursive, worth_keeping };
  [[nodiscard]] Operand closure_for(Term term, Closure kind);
  void capture_whole_environment();
  [[nodiscard]] Operand atom_for(NodeId node);
  [[nodiscard]] bool is_all_known(Term term) const;
  [[nodiscard]] Width scope() const { return static_cast<Width>(environment_.size()); }

  const Store& store_;
  BytecodeProgram& program_;
  Assembler assembler_;
  Atoms* atom_meanings_ = nullptr;
  NodeTable<bool> applied_before_{false};
  HashMap<NodeId, ConstantId> atoms_;

  // The state of the block that is being compiled.
  Buffer<Operand> environment_;
  Buffer<Term> arguments_; ///< last first
  Buffer<Operand> operands_;
  Buffer<ConstantId> bindings_;
  Buffer<Operand> fields_;
  bool runs_once_ = false;
  Word steps_ = 0;
  Word constructions_ = 0;
  Word inlinings_ = 0;
  Work work_ = 0;
};

} // namespace codb::lazy
